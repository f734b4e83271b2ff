// The comments that silence a report on a line or in a stretch of a file.
import type { TSESTree } from "@typescript-eslint/utils";
import type { Node } from "../analysis/syntax/expressions.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import { countBefore } from "../analysis/syntax/tree.js";
import { RULE_NAME } from "../project/rule-name.js";
import { isLeftOut, reportedPart } from "./chosen-sites.js";

/** Whose comments. "loose-eslint" is `eslint-disable` in a line comment, which oxlint takes and ESLint does not. */
export type Dialect = "eslint" | "loose-eslint" | "oxlint" | "headgate";
export const ALL_DIALECTS: Dialect[] = ["eslint", "loose-eslint", "oxlint", "headgate"];

const LINT_DIRECTIVE =
  /^\s*(eslint|oxlint)-(disable(?:-next-line|-line)?|enable)(?:\s+([^]*?))??(?:\s-{2,}\s[^]*)?\s*$/;
const IGNORE_LINE = /^[\s*/]*headgate-ignore(?![\w-])/;

interface Silenced {
  lines: Set<number>;
  switches: { range: TSESTree.Range; isOff: boolean }[];
}

const silencedFor = cached((ruleName: string, source: Source): Record<Dialect, Silenced> => {
  const nothing = (): Silenced => ({ lines: new Set(), switches: [] });
  const silenced = { eslint: nothing(), oxlint: nothing(), headgate: nothing(), "loose-eslint": nothing() };
  const { comments } = source.code.ast;
  for (const [index, comment] of comments.entries()) {
    if (IGNORE_LINE.test(comment.value)) silenced.headgate.lines.add(lineIgnoredBy(index, source));
    const [, dialect, kind, rules = ""] = (comment.value.includes("lint-") && LINT_DIRECTIVE.exec(comment.value)) || [];
    if (!kind || !covers(rules, ruleName)) continue;
    const { loc, range, type } = comment;
    const isLoose = dialect === "eslint" && type === "Line" && !kind.endsWith("-line");
    const { lines, switches } = silenced[isLoose ? "loose-eslint" : (dialect as Dialect)];
    if (kind === "disable-next-line") lines.add(loc.end.line + 1);
    else if (kind === "disable-line") lines.add(loc.start.line);
    else switches.push({ range, isOff: kind === "disable" });
  }
  return silenced;
});

/** A config may give the plugin any name. */
function covers(rules: string, ruleName: string): boolean {
  const names = rules.split(/[\s,"']+/).filter(Boolean);
  return names.length === 0 || names.some((name) => name === ruleName || name.endsWith(`/${ruleName}`));
}

/** The comment's own line where that holds code. Otherwise the next, or the one after the comments that follow it. */
function lineIgnoredBy(index: number, { code }: Source): number {
  const { comments } = code.ast;
  const isAlone = ({ loc: { start, end } }: TSESTree.Comment): boolean => {
    const rest = code.lines[start.line - 1]!.slice(0, start.column) + code.lines[end.line - 1]!.slice(end.column);
    // In JSX, a comment stands in braces.
    return /^\s*(\{\s*\}\s*)?$/.test(rest);
  };
  let last = comments[index]!;
  if (!isAlone(last)) return last.loc.start.line;
  for (let next; (next = comments[++index])?.loc.start.line === last.loc.end.line + 1 && isAlone(next!);) last = next!;
  return last.loc.end.line + 1;
}

/** Whether a comment in one of the dialects silences a rule's report on a node. */
export function isSilenced({ loc, range }: Node, ruleName: string, dialects: Dialect[], source: Source): boolean {
  const silenced = silencedFor(ruleName, source);
  return dialects.some((dialect) => {
    const { lines, switches } = silenced[dialect];
    return lines.has(loc.start.line) || !!switches[countBefore(switches, range[0]) - 1]?.isOff;
  });
}

/** A linter drops the reports that a comment disables, but cannot know that one site's fix also rewrites another. */
export function isDisabledAt(call: Node, source: Source): boolean {
  return isLeftOut(call, source) || isSilenced(reportedPart(call), RULE_NAME, ALL_DIALECTS, source);
}
