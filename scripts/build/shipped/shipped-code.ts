// Cuts the code of the vendored file and the inline helpers out of the runtime's source.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { folded, foldedApart, withoutComments } from "./compact.js";
import { leaveOut } from "./leave-out.js";
import { neededStatements, referencesIn } from "./needed-statements.js";
import { applyEdits, parse, walk } from "./text-edits.js";
import { typesToJsdoc } from "./types-to-jsdoc.js";

const SMALL_NAMES = ["mapLimit", "mapSettledLimit"];
const FULL_NAMES = [...SMALL_NAMES, "createBudget"];

/** The helper's own function adds two columns. Types make the same statements half as long again. */
const WIDTH = 118;
const TYPED_WIDTH = 178;

const inProject = (file: string): string => fileURLToPath(new URL(`../../../${file}`, import.meta.url));

function withoutExport(statement: ts.Statement): string {
  const comments = statement.getFullText().slice(0, statement.getLeadingTriviaWidth());
  return comments.trimStart() + statement.getText().replace(/^export /, "");
}

/** The built-in constructors that the code uses as values. */
function globalsIn(text: string): string[] {
  const typeNames = new Set<ts.Node>();
  const source = parse(text);
  walk(source, (node) => void (ts.isTypeNode(node) && referencesIn(node).forEach((name) => typeNames.add(name))));
  const names = referencesIn(source)
    .filter((name) => !typeNames.has(name))
    .map((name) => name.text);
  return [...new Set(names)]
    .filter((name) => /^[A-Z]/.test(name) && Reflect.get(globalThis, name) instanceof Object)
    .sort();
}

function withoutTypes(code: string): string {
  const compiled = ts.transpile(code, { target: ts.ScriptTarget.ESNext, alwaysStrict: false });
  return compiled
    .replace(/^"use strict";/, "")
    .replace(/^ +/gm, (indent) => indent.slice(indent.length / 2))
    .trim();
}

function helper(code: string, names: string[]) {
  const bare = withoutComments(code);
  return {
    names,
    globals: globalsIn(bare),
    ts: folded(bare, TYPED_WIDTH),
    jsdoc: folded(typesToJsdoc(bare, { compact: true }), TYPED_WIDTH),
    js: folded(withoutTypes(bare), WIDTH),
  };
}

/** The runtime for callers whose limit is a plain number, and whose items `Promise.all` could have taken. */
function forPlainNumbers(code: string): string {
  const narrowed = code.replace(/^type MapLimit = .*$/m, "type MapLimit = number;");
  return leaveOut(narrowed, { absent: ["options", "reader", "slot", "watchPauses", "AsyncSource"], kept: SMALL_NAMES });
}

/** Prettier has no comment for a whole file that it obeys by default. */
function withEachStatementIgnored(code: string, comment = "// prettier-ignore\n"): string {
  const starts = parse(code).statements.map((statement) => statement.getStart());
  return applyEdits(
    code,
    starts.map((start) => [start, start, comment]),
  );
}

/** The code of a copy that a fix creates. */
function foldedFile(code: string, names: string[]) {
  const bare = withoutComments(code);
  const fold = (text: string) => withEachStatementIgnored(foldedApart(text, TYPED_WIDTH), "/* prettier-ignore */ ");
  return { names, ts: fold(bare), js: fold(typesToJsdoc(bare, { compact: true })) };
}

export function generateShippedRuntime(): void {
  const code = neededStatements(inProject("runtime/index.ts"), FULL_NAMES).map(withoutExport).join("\n\n");
  const small = forPlainNumbers(code);
  const constants = {
    VENDORED: {
      names: FULL_NAMES,
      ts: withEachStatementIgnored(code),
      js: withEachStatementIgnored(typesToJsdoc(code, { compact: false })),
    },
    FOLDED: { small: foldedFile(small, SMALL_NAMES), full: foldedFile(code, FULL_NAMES) },
    HELPERS: { small: helper(small, SMALL_NAMES), full: helper(code, FULL_NAMES) },
  };
  const lines = Object.entries(constants).map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};\n`);
  writeFileSync(
    inProject("rewrite/shipped/runtime.generated.ts"),
    `// Written by scripts/build.js from runtime/. Do not edit.\n${lines.join("")}`,
  );
}
