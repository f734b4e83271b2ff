import type { Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { allSteps } from "../syntax/traversal.js";
import { asIdleLimiter } from "./idle-limiters.js";
import { asLibraryMap } from "./library-maps.js";
import { asSite, type Site } from "../fan-out/site.js";
import { callsWrapper, NAMES_LIBRARY, NAMES_LIMITER } from "./text-filters.js";
import { asWrapperCall } from "./wrappers.js";

/** `Promise.all` under all its names, in source order. */
export const findSites = cached((program: Node, source: Source): Site[] => {
  const { text } = source.code;
  const [hasLibrary, hasLimiter] = [NAMES_LIBRARY.test(text), NAMES_LIMITER.test(text)];
  const hasWrapper = hasLibrary || callsWrapper(text);
  return allSteps(program, source)
    .flatMap((call) => {
      if (call.type !== "CallExpression" || call.arguments.length === 0) return [];
      return (
        asSite(call, source) ??
        (hasLibrary || hasLimiter ? asLibraryMap(call, source) : undefined) ??
        (hasLimiter ? asIdleLimiter(call, source) : undefined) ??
        (hasWrapper ? asWrapperCall(call, source) : undefined) ??
        []
      );
    })
    .sort((left, right) => left.call.range[0] - right.call.range[0]);
});
