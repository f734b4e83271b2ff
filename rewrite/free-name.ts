import type { Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { globalUses } from "./module-system.js";

/** Whether a new name would clash with, or be hidden by, a variable or type at any of these places. */
export function isTaken(name: string, places: Node[], source: Source): boolean {
  if (globalUses([name], source).length > 0) return true;
  return places.some((place) => {
    for (let scope = source.code.getScope(place); ; scope = scope.upper) {
      if (scope.set.get(name)?.defs.length) return true;
      if (!scope.upper) return false;
    }
  });
}

/** `name`, or else `name2`, `name3` and so on. */
export function freeName(name: string, isUsed: (name: string) => boolean, firstNumber = 1): string {
  for (let number = firstNumber; ; number++) {
    const candidate = number === 1 ? name : `${name}${number}`;
    if (!isUsed(candidate)) return candidate;
  }
}
