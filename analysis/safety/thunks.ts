// In `steps.map((step) => step())`, the tasks are whatever functions the list was given.
import { definitionOf, functionOf } from "../syntax/definitions.js";
import { alternativesOf, asMethodCall, methodCallOn, unwrap, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { readsOf, variableOf } from "../syntax/variables.js";

const MAX_THUNKS = 8;

/** The expressions that the file is seen to put in a list. */
export function entriesGivenTo(list: Node, source: Source): Node[] {
  const made = definitionOf(list, source);
  const { method, call } = asMethodCall(made) ?? {};
  const maker = method === "map" && call?.arguments[0] && functionOf(call.arguments[0], source);
  const variable = variableOf(list, source);
  const pushes = (variable ? readsOf(variable, source) : [])
    .map(methodCallOn)
    .filter((each) => each?.method === "push");
  return [
    ...(made.type === "ArrayExpression" ? made.elements.filter((element) => !!element) : []),
    ...(maker ? returnedBy(maker, source) : []),
    ...pushes.flatMap((push) => push!.call.arguments),
  ]
    .flatMap((entry) => alternativesOf(unwrap(entry)) ?? [entry])
    .slice(0, MAX_THUNKS);
}
