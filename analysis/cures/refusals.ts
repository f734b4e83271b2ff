// A task that looks for status 429 talks to a server which limits the rate, and no fixed number is right for that.
import { isNamedAsRefusal } from "../guesses/cures.js";
import { definitionOf } from "../syntax/definitions.js";
import { asMethodCall, lastName, type Node } from "../syntax/expressions.js";
import { locationOf, type Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { allNodes } from "../syntax/traversal.js";
import { searchOfTasks } from "./task-code.js";

/** Where a task tests for a refusal. */
export const refusalSeenBy = searchOfTasks("request", (code, source): Location | undefined => {
  if (!/429|too_?many|RateLimit/i.test(source.code.text)) return undefined;
  const test = allNodes(code, source).find((node) =>
    comparedIn(node, source).some((value) => isRefusal(value, source)),
  );
  return test && locationOf(test, source);
});

/** A server that sends a 429 compares nothing with it, nor does a list of the statuses that a client retries. */
function comparedIn(node: Node, source: Source): Node[] {
  if (node.type === "BinaryExpression") return /^([!=]=|instanceof)/.test(node.operator) ? [node.left, node.right] : [];
  if (node.type === "SwitchCase") return node.test ? [node.test] : [];
  const { method, receiver } = asMethodCall(node) ?? {};
  const searched = /^(includes|indexOf|some|has)$/.test(method ?? "") ? definitionOf(receiver!, source) : undefined;
  const list = searched?.type === "NewExpression" ? searched.arguments[0] : searched;
  return list?.type === "ArrayExpression" ? list.elements.filter((element) => !!element) : [];
}

function isRefusal(value: Node, source: Source): boolean {
  const definition = definitionOf(value, source);
  return (definition.type === "Literal" && definition.value === 429) || isNamedAsRefusal(lastName(value));
}
