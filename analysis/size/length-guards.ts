import { append, definitionOf } from "../syntax/definitions.js";
import { lastName, pathOf, rootOf, unwrap, type Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { alwaysLeaves, ancestorsOf, contains, countBefore, isLoop, ownerOf, siblingsOf } from "../syntax/tree.js";
import { variableOf } from "../syntax/variables.js";
import { capOf } from "./count.js";
import { changesTo } from "./growth.js";
import { scaled, tightest, type Size } from "./size.js";

/** What a test says of the length or the value at `path`. */
interface Limit {
  subject: Node;
  path: string;
  cap: Node;
  isStrict: boolean;
  /** Where the test is. */
  range: Node["range"];
}

/** The bound that the tests on the way to a node put on its length, or on its value if it is a number. */
export function guardedSize(node: Node, measure: "length" | "value", source: Source): Size | undefined {
  const path = pathOf(node);
  if (!path) return undefined;
  const paths = measure === "length" ? [`${path}.length`, `${path}.size`] : [path];
  const sizes = limitsAt(node, paths, source)
    .filter((limit) => stillHolds(limit, node, source))
    .map(({ cap, isStrict }) => scaled(capOf(cap, source), (most) => (isStrict ? Math.ceil(most) - 1 : most)));
  const [first, ...others] = sizes;
  return first && tightest(first, ...others);
}

function limitsAt(node: Node, paths: string[], source: Source): Limit[] {
  const limits: Limit[] = [];
  // A function declaration is hoisted, so it may run before the tests above it.
  for (let child = node; child.parent && child.type !== "FunctionDeclaration"; child = child.parent) {
    limits.push(...enclosingLimits(child, child.parent, source).filter(({ path }) => paths.includes(path)));
    const siblings = siblingsOf(child);
    for (const path of siblings ? paths : []) {
      const earlier = leavingLimits(siblings!, source).get(path) ?? [];
      const count = countBefore(earlier, child.range[0]);
      limits.push(...earlier.slice(Math.max(0, count - NEAREST_GUARDS), count));
    }
  }
  return limits;
}

/** Keeps a block of many guards and many sites linear. */
const NEAREST_GUARDS = 4;

function enclosingLimits(child: Node, parent: Node, source: Source): Limit[] {
  if (parent.type === "IfStatement" || parent.type === "ConditionalExpression") {
    return child === parent.test ? [] : limitsIn(parent.test, child === parent.consequent, source);
  }
  if (parent.type !== "LogicalExpression" || child !== parent.right || parent.operator === "??") return [];
  return limitsIn(parent.left, parent.operator === "&&", source);
}

/** What holds after each `if (...) throw` in a block, by the path that it limits. */
const leavingLimits = cached((statements: Node[], source: Source): Map<string, Limit[]> => {
  const byPath = new Map<string, Limit[]>();
  for (const statement of statements) {
    for (const limit of limitsAfter(statement, source)) append(byPath, limit.path, limit);
  }
  return byPath;
});

function limitsAfter(statement: Node, source: Source): Limit[] {
  if (statement.type !== "IfStatement") return [];
  const { test, consequent, alternate } = statement;
  if (!alwaysLeaves(consequent)) return alternate && alwaysLeaves(alternate) ? limitsIn(test, true, source) : [];
  return [...limitsIn(test, false, source), ...(alternate ? limitsAfter(alternate, source) : [])];
}

const NEGATED: Record<string, string> = { "<": ">=", "<=": ">", ">": "<=", ">=": "<", "!==": "===", "!=": "==" };

/** The upper limits that follow from a test having the given outcome. */
function limitsIn(whole: Node, wholeOutcome: boolean, source: Source): Limit[] {
  const limits: Limit[] = [];
  const add = (written: Node, cap: Node, isStrict: boolean): void => {
    // `const count = ids.length`
    for (const subject of new Set([written, definitionOf(written, source)])) {
      const path = pathOf(subject);
      if (path && lastName(cap) !== "length") limits.push({ subject, path, cap, isStrict, range: whole.range });
    }
  };
  const facts: [Node, boolean][] = [[whole, wholeOutcome]];
  for (const [wrapped, outcome] of facts) {
    const test = unwrap(wrapped);
    if (test.type === "UnaryExpression" && test.operator === "!") facts.push([test.argument, !outcome]);
    if (test.type === "LogicalExpression" && test.operator === (outcome ? "&&" : "||")) {
      facts.push([test.left, outcome], [test.right, outcome]);
    }
    if (test.type !== "BinaryExpression") continue;
    const operator = outcome ? test.operator : (NEGATED[test.operator] ?? "");
    if (["<", "<=", "==", "==="].includes(operator)) add(test.left, test.right, operator === "<");
    if ([">", ">=", "==", "==="].includes(operator)) add(test.right, test.left, operator === ">");
  }
  return limits;
}

function stillHolds({ subject }: Limit, use: Node, source: Source): boolean {
  if (variableOf(rootOf(subject), source) !== variableOf(rootOf(use), source)) return false;
  const changes = changesTo(use, source);
  const owner = ownerOf(subject);
  // Another function may run at any time.
  if (changes.length > 0 && [use, ...changes].some((node) => ownerOf(node) !== owner)) return false;
  const end = (ancestorsOf(use).findLast((above) => isLoop(above) && !contains(above, subject)) ?? use).range[1];
  return !changes.some(({ range: [start] }) => subject.range[0] < start && start < end);
}
