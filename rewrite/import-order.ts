// Where does the project's own order put one more import?
import type { Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { habitsFor, isOwnModule, type Habit } from "../project/import-habits.js";
import { PACKAGE_NAME } from "../project/packages.js";
import type { Edit } from "./draft.js";
import { headerOf, importedBy } from "./file-header.js";
import type { ScriptBlock } from "./script-block.js";
import { insertAfter, insertBefore, startWithComments } from "./statements.js";

/** Adds `code`, which loads `from`, or else calls the inline helper. */
export function insertImport(code: string, from: string | undefined, block: ScriptBlock, source: Source): Edit {
  const { first, position, imports } = headerOf(block, source);
  const before = (next: Node, blankLine: boolean): Edit =>
    insertBefore(next === first ? position : startWithComments(next, source), next, code, source, blankLine);
  if (imports.length === 0) return before(first, true);
  const isModule = imports[0]!.type === "ImportDeclaration";
  if (from === undefined && isModule) return insertAfter(imports.at(-1)!, code, source, true);

  const habitBeside = habitsFor(from ?? PACKAGE_NAME, source.path, source.code.text);
  const firstNamed = imports.findIndex((statement) => !isForEffect(statement));
  const habits = imports.map((statement, index): Habit => {
    const isType = "importKind" in statement && statement.importKind === "type";
    const habit = habitBeside({ from: importedBy(statement)!, isType });
    // A polyfill stays on top.
    return firstNamed < 0 || index < firstNamed ? { ...habit, goesAbove: true } : habit;
  });
  // The project's own modules may call back into this one as they load, so a `require` stays above them.
  const firstOwn = isModule ? -1 : imports.findIndex((statement) => isOwnModule(importedBy(statement)!, source.path));
  const index = bestIndex(firstOwn < 0 ? habits : habits.slice(0, firstOwn));

  const [previous, next] = [imports[index - 1], imports[index]];
  if (!previous) return before(first, habits[0]!.isApart);
  const isAtEdge = !next || next.loc.start.line > previous.loc.end.line + 1;
  if (!isAtEdge || !habits[index - 1]!.isApart) return insertAfter(previous, code, source);
  return next && !habits[index]!.isApart ? before(next, false) : insertAfter(previous, code, source, true);
}

function isForEffect(statement: Node): boolean {
  return (
    statement.type === "ExpressionStatement" ||
    (statement.type === "ImportDeclaration" && statement.specifiers.length === 0)
  );
}

/** The last of the places that leave the fewest imports on the wrong side. */
function bestIndex(habits: Habit[]): number {
  const scores = [0];
  for (const { goesAbove } of habits) scores.push(scores.at(-1)! + (goesAbove ? 1 : -1));
  return scores.lastIndexOf(Math.max(...scores));
}
