// Where each task's result is a buffer or an open stream, a limit on the tasks does not limit what is held.
import type { Producer } from "../fan-out/fan-out.js";
import { isNamedAsGivingBuffer, isNamedAsGivingStream } from "../guesses/work.js";
import { hasTrait } from "../packages/known-calls.js";
import { isDefinedInSight } from "../summaries/origin.js";
import { ITEM_KEEPING_METHODS } from "../syntax/built-ins.js";
import {
  alternativesOf,
  asMethodCall,
  lastName,
  literalProperty,
  memberOn,
  methodCallOn,
  pathOf,
  unwrap,
  withWrappers,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import { following, type Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { ancestorsInFunction, isFunction, isLoop } from "../syntax/tree.js";
import { isGlobal, readsOf, valuesOf, variableOf } from "../syntax/variables.js";
import { summarised } from "../summaries/summarise.js";

export type Bulk = "buffer" | "stream";

/** What a site's results hold, and the later loop that takes them one at a time. */
export function bulkyResultsOf(site: Call, producer: Producer, source: Source): { bulk: Bulk; loop: Node } | undefined {
  const loop = loopConsuming(site, source);
  const bulk =
    loop && (producer.kind === "push" ? bulkOf(producer.value, source) : bulkFrom(producer.callback, [], source));
  return bulk && { bulk, loop };
}

function loopConsuming(site: Call, source: Source): Node | undefined {
  const awaited = withWrappers(site).parent;
  if (awaited?.type !== "AwaitExpression") return undefined;
  const holder = withWrappers(awaited).parent;
  const name =
    holder?.type === "VariableDeclarator" ? holder.id : holder?.type === "AssignmentExpression" && holder.left;
  const variable = name && variableOf(name, source);
  return (variable ? readsOf(variable, source) : [awaited]).map(loopOver).find((loop) => !!loop);
}

function loopOver(list: Node): Node | undefined {
  const method = methodCallOn(list);
  if (method?.method === "forEach") return method.call;
  if (method) return ITEM_KEEPING_METHODS.test(method.method) ? loopOver(method.call) : undefined;
  const { parent } = withWrappers(list);
  if (parent?.type === "ForOfStatement") return parent;
  return memberOn(list)?.computed ? ancestorsInFunction(list).find(isLoop) : undefined;
}

const bulkOf: (value: Node, source: Source) => Bulk | undefined = following(
  (): Bulk | undefined => undefined,
  (value: Node, source) => {
    const node = unwrap(value);
    const inAny = (parts: (Node | null)[]): Bulk | undefined =>
      parts.map((part) => part && bulkOf(part, source)).find(Boolean) ?? undefined;
    switch (node.type) {
      case "AwaitExpression":
        return bulkOf(node.argument, source);
      case "Identifier": {
        const variable = variableOf(node, source);
        return variable && inAny(valuesOf(variable, source));
      }
      case "ArrayExpression":
        return inAny(node.elements);
      case "ObjectExpression":
        return inAny(node.properties.map((property) => (property.type === "Property" ? property.value : null)));
      case "MemberExpression":
        // The body of a `fetch` response, or of an S3 object.
        return lastName(node) === "Body"
          ? "stream"
          : lastName(node) === "body"
            ? bulkOf(node.object, source)
            : undefined;
      case "CallExpression": {
        const { method, receiver } = asMethodCall(node) ?? {};
        const [first] = node.arguments;
        if (method === "catch" || method === "finally") return bulkOf(receiver!, source);
        if (method === "then") return first && bulkFrom(first, [], source);
        return bulkFrom(node.callee, node.arguments, source);
      }
      default:
        return inAny(alternativesOf(node) ?? []);
    }
  },
);

const returnedBulk = summarised<Bulk | undefined>(undefined, (fn, source) =>
  (isFunction(fn) ? returnedBy(fn, source) : []).map((value) => bulkOf(value, source)).find(Boolean),
);

/** What a function gives for these arguments. */
function bulkFrom(callee: Node, given: Node[], source: Source): Bulk | undefined {
  if (isDefinedInSight(callee, source)) return returnedBulk.behind(callee, source).find(Boolean);
  const name = lastName(callee);
  const options = given[1];
  const isText = !!options && (options.type !== "ObjectExpression" || !!literalProperty(options, "encoding"));
  if (["Buffer.from", "Buffer.concat"].includes(pathOf(callee) ?? "")) return "buffer";
  if (isNamedAsGivingBuffer(name) && !isText) return "buffer";
  const givesHandle = name === "open" && hasTrait(callee, "opensFile", source);
  return givesHandle || isNamedAsGivingStream(name) || isGlobal(callee, "fetch", source) ? "stream" : undefined;
}
