import type { Node } from "../analysis/reading/expressions.js";
import type { Source } from "../analysis/reading/source.js";
import { inlineHelperText } from "../shipped/inline-helper.js";
import { insertion, type Edit } from "./draft.js";
import { indentAt, styleOf } from "./file-style.js";
import type { ScriptBlock } from "./script-block.js";
import { endOfLine } from "./statements.js";

export const INLINE_HELPER_NAME = "headgateRuntime";

export function isInlineHelper(node: Node | undefined, source: Source): boolean {
  const name = node?.type === "FunctionDeclaration" ? node.id?.name : undefined;
  return !!name?.startsWith(INLINE_HELPER_NAME) && source.code.getText(node).includes("mapSettledLimit");
}

/** Appends the helper to a block, out of the reader's way. It is a function declaration, so it is hoisted. */
export function appendInlineHelper(name: string, { statements }: ScriptBlock, source: Source): Edit {
  const { lineEnd, indentUnit, quote, semicolon } = styleOf(source);
  const last = statements.at(-1)!;
  let text = inlineHelperText({ name, typed: source.isTypeScript });
  if (quote === "'")
    text = text.replace(/\/\/.*|`[^`]*`|'[^'\n]*'|"([^"'\\\n]*)"/g, (whole, plain?: string) =>
      plain === undefined ? whole : `'${plain}'`,
    );
  if (!semicolon) text = text.replace(/;$(?!\s*(\/\/.*\s*|\/\*.*\*\/\s*)*[([`])/gm, "");
  const base = indentAt(last.range[0], source);
  const lines = text
    .split("\n")
    .map((line) => line && base + line.replace(/^( {2})+/, (indent) => indentUnit.repeat(indent.length / 2)));
  return insertion(endOfLine(last, source) ?? last.range[1], lineEnd.repeat(2) + lines.join(lineEnd));
}
