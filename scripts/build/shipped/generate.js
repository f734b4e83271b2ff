// Cuts the code of the vendored file and the inline helper out of the runtime's source.
import { writeFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { root } from "../project-root.js";
import { neededStatements, referencesIn } from "./needed-statements.js";
import { applyEdits, parse, walk } from "./text-edits.js";
import { typesToJsdoc } from "./types-to-jsdoc.js";

const EXPORTED_NAMES = ["mapLimit", "mapSettledLimit", "createBudget"];

function withoutExport(statement) {
  const comments = statement.getFullText().slice(0, statement.getLeadingTriviaWidth());
  return comments.trimStart() + statement.getText().replace(/^export /, "");
}

function withoutComments(text) {
  const edits = new Map();
  const visit = (node) => {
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

/** Puts each type declaration on one line, where that is not too long to read. */
function withFoldedTypes(text) {
  const edits = [];
  for (const statement of parse(text).statements.filter(ts.isInterfaceDeclaration)) {
    const folded = statement.getText().replace(/\s+/g, " ");
    if (folded.length <= 118) edits.push([statement.getStart(), statement.end, folded]);
  }
  return applyEdits(text, edits);
}

/** The built-in constructors that the code uses as values. */
function globalsIn(text) {
  const typeNames = new Set();
  const source = parse(text);
  walk(source, (node) => void (ts.isTypeNode(node) && referencesIn(node).forEach((name) => typeNames.add(name))));
  const names = referencesIn(source)
    .filter((name) => !typeNames.has(name))
    .map((name) => name.text);
  return [...new Set(names)].filter((name) => /^[A-Z]/.test(name) && globalThis[name] instanceof Object).sort();
}

export function generateShippedRuntime() {
  const statements = neededStatements(path.join(root, "runtime/index.ts"), EXPORTED_NAMES);
  const readable = statements.map(withoutExport).join("\n\n");
  const compact = withFoldedTypes(withoutComments(readable));
  const constants = {
    EXPORTED_NAMES,
    USED_GLOBALS: globalsIn(compact),
    READABLE_CODE: { ts: readable, js: typesToJsdoc(readable, { compact: false }) },
    COMPACT_CODE: { ts: compact, js: typesToJsdoc(compact, { compact: true }) },
  };
  const lines = Object.entries(constants).map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};\n`);
  writeFileSync(
    path.join(root, "eslint-plugin/shipped/runtime.generated.ts"),
    `// Written by scripts/build.js from runtime/. Do not edit.\n${lines.join("")}`,
  );
}
