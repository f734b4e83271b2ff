import { HELPERS } from "./runtime.generated.js";

/** The small helper takes only a plain number as the limit. The full one also takes options, and has budgets. */
export type HelperSize = "small" | "full";

export interface HelperForm {
  name: string;
  /** Whether it is written in TypeScript. */
  typed: boolean;
  /** `false` leaves the types out of JavaScript, for a file that no compiler reads. */
  jsdoc?: boolean;
  size?: HelperSize;
  /** `false` leaves out the comments above the function, for one that replaces another. */
  lead?: boolean;
}

/** The helper is folded more tightly than a formatter would leave it. */
export const INLINE_HELPER_LEAD = "// biome-ignore format: generated code\n// prettier-ignore\n";

/** One hoistable function declaration that returns the limiter. */
export function inlineHelperText({ name, typed, jsdoc = true, size = "full", lead = true }: HelperForm): string {
  const helper = HELPERS[size];
  const javaScript = jsdoc ? helper.jsdoc : helper.js;
  const body = [
    "// biome-ignore-start lint: Headgate's limiter (MIT licence), written here by its fix.",
    '"use strict";',
    // The file around the helper may have a `Set` or an `Array` of its own, as users of Immutable and Effect do.
    `const { ${helper.globals.join(", ")} } = globalThis;`,
    ...(typed ? helper.ts : javaScript).split("\n"),
    `/* biome-ignore-end lint: generated code */ return { ${helper.names.join(", ")} };`,
  ];
  const declaration = [`function ${name}() {`, ...body.map((line) => `  ${line}`), "}"].join("\n");
  return lead ? INLINE_HELPER_LEAD + declaration : declaration;
}

/** Which helper the text of a function is, if any. It holds for every release, and after a formatter. */
export function inlineHelperSize(functionText: string): HelperSize | undefined {
  if (!functionText.includes("mapSettledLimit")) return undefined;
  return functionText.includes("createBudget") ? "full" : "small";
}
