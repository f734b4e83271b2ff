import { tsconfigFor } from "../project/tsconfig.js";
import type { Node } from "../analysis/syntax/expressions.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import { inlineHelperSize, inlineHelperText, type HelperSize } from "./shipped/inline-helper.js";
import { insertion, type Edit } from "./draft.js";
import { indentAt, styleOf } from "./file-style.js";
import type { ScriptBlock } from "./script-block.js";
import { endOfLine } from "./statements.js";

export const INLINE_HELPER_NAME = "headgateRuntime";

export function isInlineHelper(node: Node | undefined, source: Source): boolean {
  return !!node && sizeOf(node, source) !== undefined;
}

const sizeOf = cached((node: Node, source: Source): HelperSize | undefined => {
  const name = node.type === "FunctionDeclaration" ? node.id?.name : undefined;
  return name?.startsWith(INLINE_HELPER_NAME) ? inlineHelperSize(source.code.getText(node)) : undefined;
});

/** Appends the helper to a block, out of the reader's way. It is a function declaration, so it is hoisted. */
export function appendInlineHelper(name: string, size: HelperSize, { statements }: ScriptBlock, source: Source): Edit {
  const last = statements.at(-1)!;
  const indent = indentAt(last.range[0], source);
  const text = inFileStyle(inlineHelperText({ ...typesFor(source), name, size }), indent, source);
  return insertion(endOfLine(last, source) ?? last.range[1], styleOf(source).lineEnd.repeat(2) + indent + text);
}

/** Swaps a small helper for the full one, where that is needed. */
export function growInlineHelper(helper: Node | undefined, size: HelperSize, source: Source): Edit[] {
  if (helper?.type !== "FunctionDeclaration" || size === "small" || sizeOf(helper, source) === "full") return [];
  const text = inlineHelperText({ ...typesFor(source), name: helper.id!.name, size, lead: false });
  return [{ range: helper.range, text: inFileStyle(text, indentAt(helper.range[0], source), source) }];
}

/** JavaScript needs types only where a compiler may read it. */
function typesFor({ isTypeScript, path, code }: Source): { typed: boolean; jsdoc: boolean } {
  return { typed: isTypeScript, jsdoc: code.text.includes("@ts-check") || !!tsconfigFor(path) };
}

function inFileStyle(text: string, base: string, source: Source): string {
  const { lineEnd, indentUnit, quote, semicolon } = styleOf(source);
  if (quote === "'")
    text = text.replace(/\/\/.*|`[^`]*`|'[^'\n]*'|"([^"'\\\n]*)"/g, (whole, plain?: string) =>
      plain === undefined ? whole : `'${plain}'`,
    );
  if (!semicolon) text = text.replace(/;$(?!\s*(\/\/.*\s*|\/\*.*\*\/\s*)*[([`])/gm, "");
  return text
    .split("\n")
    .map((line) => line && base + line.replace(/^( {2})+/, (indent) => indentUnit.repeat(indent.length / 2)))
    .join(lineEnd)
    .trimStart();
}
