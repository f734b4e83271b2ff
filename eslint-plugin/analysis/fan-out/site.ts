import { asMethodCall, type Call, type Node } from "../reading/expressions.js";
import type { Source } from "../reading/source.js";
import { isGlobal } from "../reading/variables.js";

/** A call of the global `Promise.all` or `Promise.allSettled`. */
export interface Site {
  call: Call;
  method: "all" | "allSettled";
  argument: Node;
  /** What a message calls it. */
  name: string;
}

export function asSite(node: Node, source: Source): Site | undefined {
  const found = asMethodCall(node);
  if (found?.method !== "all" && found?.method !== "allSettled") return undefined;
  const [argument] = found.call.arguments;
  if (!argument || !isGlobal(found.receiver, "Promise", source)) return undefined;
  return { call: found.call, method: found.method, argument, name: `Promise.${found.method}` };
}
