// Where each task's result is a buffer, or still holds its resource, a limit on the tasks does not limit what is held.
import type { Producer } from "../fan-out/fan-out.js";
import { isNamedAsFinishing, isNamedAsHttpMethod, isNamedAsRetry } from "../guesses/cures.js";
import { isNamedAsGivingBuffer, isNamedAsGivingStream } from "../guesses/work.js";
import { hasTrait } from "../packages/known-calls.js";
import { isDefinedInSight, originOf } from "../summaries/origin.js";
import { ITEM_KEEPING_METHODS } from "../syntax/built-ins.js";
import {
  alternativesOf,
  asMethodCall,
  callTaking,
  keyName,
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
import { definitionOf } from "../syntax/definitions.js";
import { importOf } from "../syntax/imports.js";
import { following, type Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { ancestorsInFunction, isFunction, isLoop } from "../syntax/tree.js";
import { asParameter, declaratorOf, isGlobal, readsOf, valuesOf, variableOf } from "../syntax/variables.js";
import { summarised } from "../summaries/summarise.js";

export type Held = "buffer" | "response" | "stream" | "handle" | "process" | "connection";

/** A "reply" is the response to a write. */
type Result = Held | "reply" | undefined;

export function heldByResults(site: Call, producer: Producer, source: Source): Held | undefined {
  const task = producer.kind === "push" ? producer.value : producer.callback;
  const held = producer.kind === "push" ? heldBy(task, source) : heldByResultOf(task, [], source);
  // A reply that nobody looks at is mostly short enough to arrive with its headers.
  const isDropped = site.parent.type === "AwaitExpression" && site.parent.parent.type === "ExpressionStatement";
  if (held === "reply") return isDropped ? undefined : "response";
  return held;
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

export const heldBy: (value: Node, source: Source) => Result = following(
  (): Result => undefined,
  (value: Node, source) => {
    const node = unwrap(value);
    const inAny = (parts: (Node | null)[]): Result =>
      parts.map((part) => part && heldBy(part, source)).find(Boolean) ?? undefined;
    switch (node.type) {
      case "AwaitExpression":
        return heldBy(node.argument, source);
      case "Identifier": {
        const variable = variableOf(node, source);
        if (!variable) return undefined;
        const handler = asParameter(variable)?.fn;
        const then = handler && asMethodCall(callTaking(handler) ?? handler);
        const owner =
          /^body$/i.test(keyName(variable.identifiers[0]?.parent ?? node) ?? "") && declaratorOf(variable)?.init;
        const held = inAny(then?.method === "then" ? [then.receiver] : owner ? [owner] : valuesOf(variable, source));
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
        if (method === "then" || isNamedAsRetry(lastName(node.callee)))
          return first && heldByResultOf(first, [], source);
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

const returnedHeld = summarised<Result>(undefined, (fn, source) =>
  (isFunction(fn) ? returnedBy(fn, source) : []).map((value) => heldBy(value, source)).find(Boolean),
);

/** What a function gives for these arguments. */
function heldByResultOf(callee: Node, given: Node[], source: Source): Result {
  if (isDefinedInSight(callee, source)) return returnedHeld.behind(callee, source).find(Boolean);
  const name = lastName(callee);
  const options = given[1];
  const isText = !!options && (options.type !== "ObjectExpression" || !!literalProperty(options, "encoding"));
  if (["Buffer.from", "Buffer.concat"].includes(pathOf(callee) ?? "")) return "buffer";
  if (isNamedAsGivingBuffer(name) && !isText) return "buffer";
  if (givesResponse(callee, given, source)) return methodOf(callee, options, source) === "GET" ? "response" : "reply";
  if (/^open(dir)?$|Stream$/.test(name) && hasTrait(callee, "opensFile", source))
    return name.endsWith("Stream") ? "stream" : "handle";
  if (given.length === 0 && hasTrait(callee, "holdsConnection", source)) return "connection";
  // Once it is promisified, `exec` waits for the end.
  if (importOf(callee, source)?.module === "child_process" && hasTrait(callee, "takesCallback", source))
    return "process";
  return isNamedAsGivingStream(name) ? "stream" : undefined;
}

/** Their calls resolve at the headers, as `fetch` does. */
const FETCH_LIKE = /^(ky|undici|(node|cross|isomorphic)-fetch|make-fetch-happen)$/;

const optionOf = (options: Node | undefined, name: string): string => stringValue(literalProperty(options, name)) ?? "";

/** `ky.post(url)` names its method, as `{ method: "POST" }` does. */
function methodOf(callee: Node, given: Node | undefined, source: Source): string {
  if (isNamedAsHttpMethod(lastName(callee))) return lastName(callee).toUpperCase();
  const options = given && definitionOf(given, source);
  const isDefault = !options || (options.type === "ObjectExpression" && !literalProperty(options, "method"));
  return isDefault ? "GET" : optionOf(options, "method").toUpperCase();
}

function givesResponse(callee: Node, [first, options]: Node[], source: Source): boolean {
  if (optionOf(options ?? first, "responseType") === "stream") return true;
  if (first?.type === "NewExpression" && lastName(first.callee) === "GetObjectCommand") return true;
  const isPackaged =
    FETCH_LIKE.test(originOf(callee, source)?.module ?? "") && hasTrait(callee, "givesPromise", source);
  return (isPackaged || isGlobal(callee, "fetch", source)) && methodOf(callee, options, source) !== "HEAD";
}
