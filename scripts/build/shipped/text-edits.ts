import ts from "typescript";

export type TextEdit = [start: number, end: number, replacement: string];

/** Calls `visit` for `node` and all under it, but not under a node for which it returns `false`. */
export function walk(node: ts.Node, visit: (node: ts.Node) => unknown): void {
  if (visit(node) !== false) node.forEachChild((child) => void walk(child, visit));
}

/** Insertions at one place keep their order. */
export function applyEdits(text: string, edits: Iterable<TextEdit>): string {
  let result = "";
  let position = 0;
  for (const [start, end, replacement] of [...edits].sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    result += text.slice(position, start) + replacement;
    position = Math.max(position, end);
  }
  return result + text.slice(position);
}

export const parse = (text: string): ts.SourceFile =>
  ts.createSourceFile("shipped.ts", text, ts.ScriptTarget.Latest, true);

/** Undoes a formatter's line breaks. The text must hold no `//` comment. */
export const onOneLine = (text: string): string =>
  text
    .replace(/([([])\n\s*/g, "$1")
    .replace(/,?\n\s*([)\]])/g, "$1")
    .replace(/,\n\s*\}/g, " }")
    .replace(/\n\s*/g, " ");
