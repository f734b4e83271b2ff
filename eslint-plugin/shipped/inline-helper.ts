import { COMPACT_CODE, EXPORTED_NAMES, USED_GLOBALS } from "./runtime.generated.js";

/** The small helper takes only a plain number as the limit. The full one also takes options, and has budgets. */
export type HelperSize = "small" | "full";

export interface HelperForm {
  name: string;
  /** Otherwise its types are in JSDoc. */
  typed: boolean;
  size?: HelperSize;
  /** `false` leaves out the comments above the function, for one that replaces another. */
  lead?: boolean;
}

/** The helper is folded more tightly than a formatter would leave it. */
export const INLINE_HELPER_LEAD = "// biome-ignore format: generated code\n// prettier-ignore\n";

/** One hoistable function declaration that returns the limiter. */
export function inlineHelperText({ name, typed, lead = true }: HelperForm): string {
  const body = [
    "// Headgate's limiter (MIT licence), written here by its fix.",
    '"use strict";',
    // The file around the helper may have a `Set` or an `Array` of its own, as users of Immutable and Effect do.
    `const { ${USED_GLOBALS.join(", ")} } = globalThis;`,
    ...COMPACT_CODE[typed ? "ts" : "js"].split("\n"),
    `return { ${EXPORTED_NAMES.join(", ")} };`,
  ];
  const declaration = [`function ${name}() {`, ...body.map((line) => `  ${line}`), "}"].join("\n");
  return lead ? INLINE_HELPER_LEAD + declaration : declaration;
}

/** Which helper the text of a function is, if any. It holds for every release, and after a formatter. */
export function inlineHelperSize(functionText: string): HelperSize | undefined {
  if (!functionText.includes("mapSettledLimit")) return undefined;
  return functionText.includes("createBudget") ? "full" : "small";
}
