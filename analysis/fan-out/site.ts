import { asMethodCall, lastName, pathOf, type Call, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { isGlobal } from "../syntax/variables.js";
import type { FanOut } from "./fan-out.js";

/** A call that runs many tasks at once, or waits for them. */
export interface Site {
  call: Call;
  method: "all" | "allSettled";
  argument: Node;
  /** What a message calls it. */
  name: string;
  /** Given where the site is not the global `Promise.all`, which alone the fix can replace. */
  fanOut?: FanOut;
}

/** A call of the global `Promise.all` or `Promise.allSettled`. */
export function asSite(node: Node, source: Source): Site | undefined {
  const found = asMethodCall(node);
  if (found?.method !== "all" && found?.method !== "allSettled") return undefined;
  const [argument] = found.call.arguments;
  if (!argument || !isGlobal(found.receiver, "Promise", source)) return undefined;
  return { call: found.call, method: found.method, argument, name: `Promise.${found.method}` };
}

export function otherSite(call: Call, argument: Node, fanOut: FanOut): Site {
  return { call, method: "all", argument, name: pathOf(call.callee) ?? lastName(call.callee), fanOut };
}
