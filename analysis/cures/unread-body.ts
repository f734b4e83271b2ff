// A task that looks only at a response's status or headers ends, and leaves the socket to the unread body.
import { keyName, lastName, memberOn, methodCallOn, withWrappers, type Node } from "../syntax/expressions.js";
import { locationOf, type Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { ownSteps } from "../syntax/traversal.js";
import { isFunction, ownerOf } from "../syntax/tree.js";
import { readsOf, variableOf } from "../syntax/variables.js";
import { heldBy } from "./held-results.js";
import { callsIn, searchOfTasks } from "./task-code.js";

/** What a response has before its body arrives. */
const HEAD = /^(ok|status\w*|headers|url|redirected)$/;

/** The request whose body a task leaves unread. */
export const unreadBodyIn = searchOfTasks("request", (code, source): Location | undefined => {
  const request = callsIn(code, source).find(
    (call) => isOnlyInspected(call, source) && heldBy(call, source) === "response",
  );
  const aborts = (step: Node): boolean => step.type === "CallExpression" && lastName(step.callee) === "abort";
  return request && !ownSteps(ownerOf(request), source).some(aborts) ? locationOf(request, source) : undefined;
});

function isOnlyInspected(request: Node, source: Source): boolean {
  const { parent } = withWrappers(request);
  const chained = methodCallOn(request);
  const handler = chained?.method === "then" ? chained.call.arguments[0] : undefined;
  const response = isFunction(handler) ? handler.params[0] : parent?.type === "AwaitExpression" && withWrappers(parent);
  if (!response) return false;
  const name = response.parent?.type === "VariableDeclarator" ? response.parent.id : response;
  if (name.type === "ObjectPattern") return name.properties.every((property) => HEAD.test(keyName(property) ?? ""));
  const variable = variableOf(name, source);
  const uses = variable ? readsOf(variable, source) : [response];
  return uses.length > 0 && uses.map(memberOn).every((member) => member && HEAD.test(lastName(member)));
}
