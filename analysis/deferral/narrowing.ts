// In a callback, TypeScript forgets what it had worked out about properties and changing variables.
import { isAssertionName } from "../guesses/fan-outs.js";
import { isEmptyArray, pathOf, rootOf, unwrap, type Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { allNodes } from "../syntax/traversal.js";
import { isFunction, ownerOf } from "../syntax/tree.js";
import { declaratorOf, isDeclaredIn, isReference, reassignmentsOf, variableOf } from "../syntax/variables.js";

/** The names and properties in `code` that may have another type once `moved`, which holds it, is a callback. */
export function findNarrowed(code: Node, moved: Node, source: Source): Node[] {
  if (!source.isTypeScript) return [];
  const owner = ownerOf(moved);
  const narrowed = narrowedPaths(owner, source);
  return allNodes(code, source).filter((node) => {
    if (node.type !== "MemberExpression" && !isReference(node)) return false;
    const variable = variableOf(rootOf(node), source);
    if (variable && isDeclaredIn(variable, moved)) return false;
    const isNarrowed = (narrowed.get(keyOf(node, source)) ?? Infinity) < moved.range[0];
    // In a function that was there before, a property had no narrowed type to lose.
    if (node.type === "MemberExpression") return isNarrowed && (ownerOf(node) === owner || isImmediate(ownerOf(node)));
    if (!variable) return false;
    const declarator = declaratorOf(variable);
    const isLoopItem = /^For(Of|In)Statement$/.test(declarator?.parent.parent.type ?? "");
    const hasNoType = declarator && !isLoopItem && !declarator.id.typeAnnotation;
    if (
      hasNoType &&
      (!declarator.init || (declarator.init.type === "ArrayExpression" && isEmptyArray(declarator.init)))
    )
      return true;
    const changesLater = reassignmentsOf(variable, source).some(
      (write) =>
        write.range[0] > moved.range[0] ||
        ownerOf(write) !== owner ||
        declarator?.parent.parent.type === "ForStatement",
    );
    return isNarrowed && (changesLater || declarator?.parent.kind === "var");
  });
}

function isImmediate(fn: Node): boolean {
  return fn.parent?.type === "CallExpression" && fn.parent.callee === fn;
}

/** `a.b`, or the text of `a[b]`, which TypeScript narrows too. */
function keyOf(node: Node, source: Source): string | undefined {
  return (
    pathOf(node) ?? (node.type === "MemberExpression" ? source.code.getText(node).replaceAll("?.", ".") : undefined)
  );
}

/** Where a function first tests or assigns each path. */
const narrowedPaths = cached((owner: Node, source: Source): Map<string | undefined, number> => {
  const paths = new Map<string | undefined, number>();
  for (const node of allNodes(owner, source)) {
    const subject = narrowedBy(node);
    for (const part of subject && !isFunction(subject) ? allNodes(subject, source) : []) {
      const key = isCounting(part) ? undefined : keyOf(unwrap(part), source);
      if (key && !paths.has(key)) paths.set(key, part.range[0]);
    }
  }
  return paths;
});

function narrowedBy(node: Node): Node | null | undefined {
  if ("test" in node) return node.test;
  if (node.type === "SwitchStatement") return node.discriminant;
  if (node.type === "AssignmentExpression") return node.operator === "+=" ? undefined : node.left;
  if (node.type === "LogicalExpression" && node.operator === "&&") return node.left;
  return node.type === "CallExpression" && isAssertionName(pathOf(node.callee) ?? "") ? node : undefined;
}

/** `i` in `i < n`, `i % 2` or `rows[i]`, and a list's length: these narrow nothing. */
function isCounting(node: Node): boolean {
  const parent = node.parent!;
  if (parent.type === "MemberExpression" && parent.property === node) return true;
  if (pathOf(node)?.endsWith(".length")) return true;
  return parent.type === "BinaryExpression" && /^([<>]=?|[-+*/%])$/.test(parent.operator);
}
