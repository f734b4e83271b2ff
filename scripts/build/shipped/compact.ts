// An inline helper sits in the user's own file, so it is made to take few lines.
import ts from "typescript";
import { applyEdits, onOneLine, parse, walk, type TextEdit } from "./text-edits.js";

export function withoutComments(text: string): string {
  const edits = new Map<number, TextEdit>();
  const visit = (node: ts.Node): void => {
    if (ts.isJSDoc(node)) return;
    for (const { pos, end } of ts.getLeadingCommentRanges(text, node.pos) ?? []) edits.set(pos, [pos, end, ""]);
    for (const { pos, end } of ts.getTrailingCommentRanges(text, node.end) ?? []) edits.set(pos, [pos, end, ""]);
    node.getChildren().forEach(visit);
  };
  visit(parse(text));
  return applyEdits(text, edits.values())
    .split("\n")
    .map((line) => line.trimEnd())
    .filter(Boolean)
    .join("\n");
}

/** Puts each statement on one line where it fits, and each type on one line in any case. */
function withFoldedStatements(text: string, width: number): string {
  const source = parse(text);
  const edits: TextEdit[] = [];
  walk(source, (node) => {
    const isType = ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node);
    if (!isType && !ts.isStatement(node)) return true;
    const folded = onOneLine(node.getText());
    const column = source.getLineAndCharacterOfPosition(node.getStart()).character;
    const after = text.slice(node.end).indexOf("\n");
    if (!isType && column + folded.length + after > width) return true;
    edits.push([node.getStart(), node.end, folded]);
    return false;
  });
  return applyEdits(text, edits);
}

const OPENS_DECLARATION = /^\s*(\/\*\*|(async )?function )/;

/** Fills each line as far as it goes. A function, a doc comment and a statement after a block start a line of their own. */
function withFilledLines(text: string, width: number): string {
  const lines: string[] = [];
  for (const line of text.split("\n")) {
    const last = lines.at(-1) ?? "";
    const joined = onOneLine(`${last}\n${line}`);
    const opensDeclaration = OPENS_DECLARATION.test(line) && !last.endsWith("*/");
    const outdents = line.search(/\S/) < last.search(/\S/) && !/^\s*[})]/.test(line);
    if (!last || opensDeclaration || outdents || joined.length > width) lines.push(line);
    else lines.splice(-1, 1, joined);
  }
  return lines.join("\n");
}

/** `text` must have no `//` comments. */
export const folded = (text: string, width: number): string =>
  withFilledLines(withFoldedStatements(text, width), width);

/** The same, but each top-level statement starts a line, as a formatter would have it. */
export const foldedApart = (text: string, width: number): string =>
  parse(text)
    .statements.map((statement) => folded(statement.getFullText().trim(), width))
    .join("\n");
