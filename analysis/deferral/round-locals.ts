// A loop's own variables: which of them a task may be left to read later.
import type { TSESTree } from "@typescript-eslint/utils";
import { changedBy } from "../syntax/effects.js";
import { memberOn, rootOf, unwrap, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { ancestorsOf, contains, isFunction, isLoop, ownerOf } from "../syntax/tree.js";
import { repeatersOf } from "../fan-out/repeaters.js";
import { declaratorOf, readsOf, reassignmentsOf, variableOf } from "../syntax/variables.js";
import type { Building } from "./control-flow.js";

/** Whether a node is in a loop or a callback that starts at `from` or later. */
export function isInRound(node: Node, from: number): boolean {
  return ancestorsOf(node).some((above) => (isLoop(above) || isFunction(above)) && above.range[0] >= from);
}

/** The name for whose sake a `var` cannot be a `let`, which would give each round its own. */
export function findSharedName(declaration: TSESTree.VariableDeclaration, source: Source): Node | undefined {
  const scope = declaration.parent;
  const isHead = isLoop(scope) && scope.body !== declaration;
  const takesItems = isHead && scope.type !== "ForStatement";
  for (const declarator of declaration.declarations) {
    const hasValue = (takesItems || !!declarator.init) && (isHead || scope.type === "BlockStatement");
    const range: TSESTree.Range = [takesItems ? scope.body.range[0] : declarator.range[1], scope.range[1]];
    for (const { defs, identifiers, references } of source.code.getDeclaredVariables(declarator)) {
      const isOwn = (name: Node): boolean =>
        name === identifiers[0] || (contains({ range }, name) && ownerOf(name) === ownerOf(declaration));
      if (!hasValue || defs.length > 1 || !references.every(({ identifier }) => isOwn(identifier)))
        return identifiers[0];
    }
  }
  return undefined;
}

/** `url += query` or `options.page = page`, on a thing that the round has made, before any task is given it. */
export function preparesLocal(change: Node, { from, isDeferred }: Building, source: Source): boolean {
  const target = changedBy(change);
  const variable = target && variableOf(rootOf(target), source);
  const declarator = variable && declaratorOf(variable);
  if (declarator?.id.type !== "Identifier" || declarator.parent.kind === "var") return false;
  if (declarator.parent.parent.type !== "BlockStatement" || !isInRound(declarator, from)) return false;
  const isFresh =
    /^(Array|Object)Expression$/.test(declarator.init?.type ?? "") && reassignmentsOf(variable!, source).length === 0;
  const changed = change.type === "CallExpression" || target!.type !== "MemberExpression" ? target! : target!.object;
  const isRebound = change.type !== "CallExpression" && target!.type === "Identifier";
  if (!isRebound && !(isFresh && unwrap(changed).type === "Identifier")) return false;
  const end = (repeatersOf(change, declarator)?.at(-1) ?? change).range[1];
  return readsOf(variable!, source).every((read) => {
    if (isDeferred(read)) return read.range[0] >= end;
    // Under another name, or through a function, a task could see it change.
    return ownerOf(read) === ownerOf(declarator) && (isRebound || !!memberOn(read));
  });
}
