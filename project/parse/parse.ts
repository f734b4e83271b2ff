// The build puts this file and all below it in a bundle of its own, which the others load at the first call.
import { ParsedCode, type Code } from "./code.js";
import { syntaxTree, type ParseError } from "./syntax-tree.js";

export type { Code, ParseError };
export type Parsed = { code: Code; error?: undefined } | { code?: undefined; error: ParseError };

/**
 * Reads JavaScript, JSX, Flow, TypeScript or the scripts of a Vue or Svelte component, by the path's extension.
 * As in ESLint, `code.text` and all offsets start after a byte-order mark. Tokens and scopes are made at first use.
 */
export function parse(fileText: string, path: string): Parsed {
  const hasBOM = fileText.startsWith("\uFEFF");
  const text = hasBOM ? fileText.slice(1) : fileText;
  const tree = syntaxTree(text, path);
  return "program" in tree ? { code: new ParsedCode(text, hasBOM, tree) as unknown as Code } : { error: tree };
}
