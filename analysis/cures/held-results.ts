// Where each task's result is a buffer, or still holds its resource, a limit on the tasks does not limit what is held.
import type { Producer } from "../fan-out/fan-out.js";
import { isNamedAsFinishing } from "../guesses/cures.js";
import { isNamedAsGivingBuffer, isNamedAsGivingStream } from "../guesses/work.js";
import { entryBehind, hasTrait } from "../packages/known-calls.js";
import { isDefinedInSight } from "../summaries/origin.js";
import { ITEM_KEEPING_METHODS } from "../syntax/built-ins.js";
import {
  alternativesOf,
  asMethodCall,
  callTaking,
  lastName,
  literalProperty,
  memberOn,
  methodCallOn,
  pathOf,
  stringValue,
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

export type Held = "buffer" | "response" | "stream" | "handle" | "process" | "connection";

export function heldByResults(site: Call, producer: Producer, source: Source): Held | undefined {
  const task = producer.kind === "push" ? producer.value : producer.callback;
  const held = producer.kind === "push" ? heldBy(task, source) : heldByResultOf(task, [], source);
  // A reply that nobody looks at mostly answers a write, and is short enough to arrive with its headers.
  const isDropped = site.parent.type === "AwaitExpression" && site.parent.parent.type === "ExpressionStatement";
  return held === "response" && isDropped ? undefined : held;
}

/** The later loop that takes a site's results one at a time. */
export function loopConsuming(site: Call, source: Source): Node | undefined {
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

const heldBy: (value: Node, source: Source) => Held | undefined = following(
  (): Held | undefined => undefined,
  (value: Node, source) => {
    const node = unwrap(value);
    const inAny = (parts: (Node | null)[]): Held | undefined =>
      parts.map((part) => part && heldBy(part, source)).find(Boolean) ?? undefined;
    switch (node.type) {
      case "AwaitExpression":
        return heldBy(node.argument, source);
      case "Identifier": {
        const variable = variableOf(node, source);
        const held = variable && inAny(valuesOf(variable, source));
        return held && held !== "buffer" && readsOf(variable, source).some(finishes) ? undefined : held;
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
            ? heldBy(node.object, source)
            : undefined;
      case "CallExpression": {
        const { method, receiver } = asMethodCall(node) ?? {};
        const [first] = node.arguments;
        if (method === "catch" || method === "finally") return heldBy(receiver!, source);
        if (method === "then") return first && heldByResultOf(first, [], source);
        return heldByResultOf(node.callee, node.arguments, source);
      }
      default:
        return inAny(alternativesOf(node) ?? []);
    }
  },
);

/** `response.json()`, `response.body.cancel()` or `await pipeline(stream, …)`. */
function finishes(read: Node): boolean {
  const member = memberOn(read);
  if (member) return lastName(member) === "body" ? finishes(member) : isNamedAsFinishing(lastName(member));
  return callTaking(read)?.parent.type === "AwaitExpression";
}

const returnedHeld = summarised<Held | undefined>(undefined, (fn, source) =>
  (isFunction(fn) ? returnedBy(fn, source) : []).map((value) => heldBy(value, source)).find(Boolean),
);

/** What a function gives for these arguments. */
function heldByResultOf(callee: Node, given: Node[], source: Source): Held | undefined {
  if (isDefinedInSight(callee, source)) return returnedHeld.behind(callee, source).find(Boolean);
  const name = lastName(callee);
  const options = given[1];
  const isText = !!options && (options.type !== "ObjectExpression" || !!literalProperty(options, "encoding"));
  if (["Buffer.from", "Buffer.concat"].includes(pathOf(callee) ?? "")) return "buffer";
  if (isNamedAsGivingBuffer(name) && !isText) return "buffer";
  if (givesResponse(callee, given, source)) return "response";
  if (name === "open" && hasTrait(callee, "opensFile", source)) return "handle";
  if (given.length === 0 && hasTrait(callee, "holdsConnection", source)) return "connection";
  if (/^(spawn|fork)$/.test(name) && hasTrait(callee, "takesCallback", source)) return "process";
  return isNamedAsGivingStream(name) ? "stream" : undefined;
}

/** It resolves at the headers. */
function givesResponse(callee: Node, given: Node[], source: Source): boolean {
  const option = (name: string): string | undefined => stringValue(literalProperty(given.at(-1), name));
  const [first] = given;
  if (option("responseType") === "stream") return true;
  if (first?.type === "NewExpression" && lastName(first.callee) === "GetObjectCommand") return true;
  const isPackaged = entryBehind(callee, source)?.names.includes("undici") && hasTrait(callee, "givesPromise", source);
  return (isPackaged || isGlobal(callee, "fetch", source)) && option("method") !== "HEAD";
}
