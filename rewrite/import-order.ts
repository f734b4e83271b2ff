// Where does the file's own order put one more import?
import { isBuiltin } from "node:module";
import type { Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { aliasUsedBy } from "./alias-specifier.js";
import type { Edit } from "./draft.js";
import { headerOf, importedBy } from "./file-header.js";
import type { ScriptBlock } from "./script-block.js";
import { insertAfter, insertBefore, startWithComments } from "./statements.js";

const KINDS = ["builtin", "package", "alias", "relative"] as const;
type Kind = (typeof KINDS)[number];

interface Entry {
  statement: Node;
  from: string;
  kind: Kind;
}

/** Names that no package can have, and that frameworks give to a project's own folders. */
const ALIAS = /^([#~$]|@\/|src\/)/;

function kindOf(from: string, source: Source): Kind {
  if (/^[./]/.test(from)) return "relative";
  if (isBuiltin(from) || /^(node|bun):/.test(from)) return "builtin";
  return ALIAS.test(from) || aliasUsedBy(from, source.path) ? "alias" : "package";
}

/** Adds `code`, which loads `from`, or else calls the inline helper. */
export function insertImport(code: string, from: string | undefined, block: ScriptBlock, source: Source): Edit {
  const { first, position, imports } = headerOf(block, source);
  const before = (next: Node, blankLine: boolean): Edit =>
    insertBefore(next === first ? position : startWithComments(next, source), next, code, source, blankLine);
  if (imports.length === 0) return before(first, true);
  const isModule = imports[0]!.type === "ImportDeclaration";
  if (from === undefined && isModule) return insertAfter(imports.at(-1)!, code, source, true);

  const all = imports.map((statement): Entry => {
    const module = importedBy(statement)!;
    return { statement, from: module, kind: kindOf(module, source) };
  });
  // The project's own modules may call back into this one as they load, so a `require` stays above them.
  const firstOwn = isModule ? -1 : all.findIndex(({ kind }) => kind === "alias" || kind === "relative");
  const entries = firstOwn < 0 ? all : all.slice(0, firstOwn);
  const kind = from === undefined ? "package" : kindOf(from, source);
  const run = longestRun(entries, kind);
  if (run.length > 0) {
    const next = kind === "package" ? laterInOrder(run, from) : run[0];
    return next ? before(next.statement, false) : insertAfter(run.at(-1)!.statement, code, source);
  }

  const isEarlier = (entry: Entry): boolean => KINDS.indexOf(entry.kind) < KINDS.indexOf(kind);
  const later = entries.findIndex((entry) => !isEarlier(entry) && !isForEffect(entry.statement));
  const previous = later < 0 ? entries.findLast(isEarlier) : entries[later - 1];
  const isGrouped = all.some(({ statement, kind }, index) => {
    const above = all[index - 1];
    return above && above.kind !== kind && statement.loc.start.line > above.statement.loc.end.line + 1;
  });
  return previous ? insertAfter(previous.statement, code, source, isGrouped) : before(first, isGrouped);
}

function isForEffect(statement: Node): boolean {
  return (
    statement.type === "ExpressionStatement" ||
    (statement.type === "ImportDeclaration" && statement.specifiers.length === 0)
  );
}

/** The most imports of one kind in a row. Node's modules count as packages where the file mixes them. */
function longestRun(entries: Entry[], kind: Kind): Entry[] {
  const runs: Entry[][] = [[]];
  for (const entry of entries) {
    const run = runs.at(-1)!;
    const isMixedIn = kind === "package" && entry.kind === "builtin" && run.length > 0;
    if ((entry.kind === kind || isMixedIn) && !isForEffect(entry.statement)) run.push(entry);
    else if (run.length > 0) runs.push([]);
  }
  return runs.reduce((longest, run) => (run.length > longest.length ? run : longest));
}

/** The import that follows `from` in the alphabet, where the run is sorted. Types are often sorted apart. */
function laterInOrder(run: Entry[], from: string | undefined): Entry | undefined {
  const key = (name: string): string => name.toLowerCase().replaceAll("/", "\0");
  const isSorted = (entries: Entry[]): boolean =>
    entries.every((entry, index) => index === 0 || key(entries[index - 1]!.from) <= key(entry.from));
  const values = run.filter(({ statement }) => !("importKind" in statement && statement.importKind === "type"));
  return from === undefined ? undefined : [run, values].find(isSorted)?.find((entry) => key(entry.from) > key(from));
}
