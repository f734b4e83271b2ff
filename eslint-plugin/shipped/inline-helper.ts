import { COMPACT_CODE, EXPORTED_NAMES, USED_GLOBALS } from "./runtime.generated.js";

/** One hoistable function declaration that returns the limiter. Unless `typed`, its types are in JSDoc. */
export function inlineHelperText({ name, typed }: { name: string; typed: boolean }): string {
  const body = [
    "// Headgate's limiter (MIT licence), written here by its fix.",
    '"use strict";',
    // The file around the helper may have a `Set` or an `Array` of its own, as users of Immutable and Effect do.
    `const { ${USED_GLOBALS.join(", ")} } = globalThis;`,
    ...COMPACT_CODE[typed ? "ts" : "js"].split("\n"),
    `return { ${EXPORTED_NAMES.join(", ")} };`,
  ];
  return [`function ${name}() {`, ...body.map((line) => `  ${line}`), "}"].join("\n");
}
