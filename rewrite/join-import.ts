import type { Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { insertion, type Edit } from "./draft.js";
import { breaksLine, indentAt, styleOf } from "./file-style.js";
import { endOfLine } from "./statements.js";

/** Adds names to an import, or to a pattern, of which `last` is the last. */
export function joinImport(last: Node, specifiers: string[], source: Source): Edit[] {
  const next = source.code.getTokenAfter(last)!;
  const comma = next.value === "," ? next : undefined;
  const brace = comma ? source.code.getTokenAfter(comma)! : next;
  if (!breaksLine([last.range[1], brace.range[0]], source)) {
    // Keeps a sorted list sorted.
    const list = last.parent!;
    const siblings: Node[] =
      list.type === "ObjectPattern"
        ? list.properties
        : list.type === "ImportDeclaration"
          ? list.specifiers.filter(({ type }) => type === last.type)
          : [];
    return specifiers.map((specifier) => {
      const later = siblings.find(
        (each) => source.code.getText(each).localeCompare(specifier) > 0 && !specifier.includes(" "),
      );
      return later ? insertion(later.range[0], `${specifier}, `) : insertion(last.range[1], `, ${specifier}`);
    });
  }
  const newLine = styleOf(source).lineEnd + indentAt(last.range[0], source);
  const added = insertion(
    endOfLine(comma ?? last, source) ?? (comma ?? last).range[1],
    newLine + specifiers.join(`,${newLine}`) + (comma ? "," : ""),
  );
  return comma ? [added] : [insertion(last.range[1], ","), added];
}
