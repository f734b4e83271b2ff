import ts from "typescript";

/** Calls `visit` for `node` and all under it, but not under a node for which it returns `false`. */
export function walk(node, visit) {
  if (visit(node) !== false) node.forEachChild((child) => void walk(child, visit));
}

/** `text` after edits of the form `[start, end, replacement]`. Insertions at one place keep their order. */
export function applyEdits(text, edits) {
  let result = "";
  let position = 0;
  for (const [start, end, replacement] of [...edits].sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    result += text.slice(position, start) + replacement;
    position = Math.max(position, end);
  }
  return result + text.slice(position);
}

export const parse = (text) => ts.createSourceFile("shipped.ts", text, ts.ScriptTarget.Latest, true);
