// Which of the file's functions are called back by the other files that a function calls?
import { summarised, type Summarised } from "../summaries/summarise.js";
import { callTaking, lastName, PROMISE_HANDLERS, unwrap, withWrappers, type Node } from "../syntax/expressions.js";
import { listMappedBy } from "../syntax/limited-maps.js";
import type { Location } from "../syntax/location.js";
import { cached, type Source } from "../syntax/source.js";
import { ownSteps } from "../syntax/traversal.js";
import { isFunction } from "../syntax/tree.js";
import { calleeOf, functionAt, edgesOf, definitionLocations, type CallEdge } from "./call-graph.js";

/** A cycle is found if it passes through at most this many other files. */
const MAX_OTHER_FILES = 3;

/** What a function calls or maps over, where that is no function of this file and may give a promise. */
export const externalCalleesOf = cached((owner: Node, source: Source): Node[] => {
  const local = new Set(edgesOf(owner, source).map(({ at }) => at));
  return ownSteps(owner, source)
    .flatMap((step): Node[] => {
      if (step.type !== "CallExpression") return [];
      const callbacks = step.arguments.filter(listMappedBy);
      return [...(mayBeWaitedFor(step) ? [calleeOf(step)] : []), ...callbacks.map(unwrap)];
    })
    .filter((at) => (at.type === "Identifier" || at.type === "MemberExpression") && !local.has(at))
    .sort((left, right) => left.range[0] - right.range[0]);
});

const HANDS_ON_PROMISE = new Set([
  "AwaitExpression",
  "YieldExpression",
  "ReturnStatement",
  "ArrowFunctionExpression",
  "ArrayExpression",
  "ConditionalExpression",
  "LogicalExpression",
]);

function mayBeWaitedFor(call: Node): boolean {
  const parent = withWrappers(call).parent!;
  if (parent.type === "MemberExpression") return PROMISE_HANDLERS.has(lastName(parent));
  const taker = callTaking(call);
  if (taker) return lastName(taker.callee) === "push";
  return HANDS_ON_PROMISE.has(parent.type);
}

/** Where control enters a file, from a definition on. Each level asks the one below, so no summary waits for itself. */
function entriesWithin(files: number): Summarised<Location[]> {
  const further = files > 0 ? entriesWithin(files - 1) : undefined;
  return summarised<Location[]>([], (definition, source) => {
    const own = definitionLocations.of(definition, source);
    const entries = new Set(own ? [own] : []);
    const wrapped = definition.type === "CallExpression" ? definition.arguments : [definition];
    const reached = new Set(further ? wrapped.filter(isFunction) : []);
    for (const fn of reached) {
      for (const { to } of edgesOf(fn, source)) reached.add(to);
      for (const callee of externalCalleesOf(fn, source))
        for (const entry of further!.behind(callee, source).flat()) entries.add(entry);
    }
    return [...entries];
  });
}

const entries = entriesWithin(MAX_OTHER_FILES);

export function crossFileEdgesAt(at: Node, source: Source): CallEdge[] {
  return entries
    .behind(at, source)
    .flat()
    .flatMap((entry) => functionAt(entry, source) ?? [])
    .map((to) => ({ at, to, kind: "other-file" }));
}
