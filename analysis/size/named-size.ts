// What a list's name suggests, where the code shows nothing of its size.
import type { Producer } from "../fan-out/fan-out.js";
import {
  soundsLikeData,
  soundsLikeDataHolder,
  soundsLikeProgramPart,
  soundsLikeProgramParts,
  soundsLikeSettings,
} from "../guesses/sizes.js";
import { asMethodCall, lastName, pathOf, unwrap, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { isFunction } from "../syntax/tree.js";
import { growsWithData, short, type Size } from "./size.js";

/** Evidence of growth outranks a name. */
export function guessedFromName(size: Size, list: Node, source: Source): Size {
  if (size.kind !== "unknown" || size.reason === "data" || growsWithData(size)) return size;
  const named = list.type === "CallExpression" ? list.callee : list;
  const name = lastName(named);
  const holders = pathOf(named)?.split(".").slice(0, -1) ?? [];
  // `keys` in `Object.keys(x)` or `x.keys()` says nothing of what they are.
  const isData = (soundsLikeData(name) && asMethodCall(list)?.method !== "keys") || holders.some(soundsLikeDataHolder);
  if (isData) return size.reason === "opaque" ? { ...size, reason: "data" } : size;
  if (soundsLikeProgramParts(name)) return short(list, source);
  const isSetting = size.reason === "opaque" && soundsLikeSettings(name);
  return isSetting ? short(list, source) : size;
}

/** Whether the tasks name their items as parts of the program: `(plugin) => ...`. */
export function takesPartsOfProgram(producer: Producer): boolean {
  const fn = producer.kind === "push" ? undefined : unwrap(producer.callback);
  const item = isFunction(fn) ? fn.params[0] : undefined;
  return item?.type === "Identifier" && soundsLikeProgramPart(item.name);
}
