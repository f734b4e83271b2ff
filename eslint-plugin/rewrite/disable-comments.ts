// ESLint drops the reports that a comment disables, but cannot know that one site's fix also rewrites another.
import type { TSESTree } from "@typescript-eslint/utils";
import type { Node } from "../analysis/reading/expressions.js";
import { cached, type Source } from "../analysis/reading/source.js";
import { countBefore } from "../analysis/reading/tree.js";
import { RULE_NAME } from "../rule-name.js";

const DIRECTIVE = /^\s*(?:es|ox)lint-(disable(?:-next-line|-line)?|enable)(?:\s+([^]*?))??(?:\s-{2,}\s[^]*)?\s*$/;

interface Disabled {
  lines: Set<number>;
  switches: { range: TSESTree.Range; isOff: boolean }[];
}

const disabledIn = cached((comments: TSESTree.Comment[]): Disabled => {
  const disabled: Disabled = { lines: new Set(), switches: [] };
  for (const { value, loc, range } of comments) {
    const [, kind, rules = ""] = (value.includes("lint-") && DIRECTIVE.exec(value)) || [];
    if (!kind || (rules.trim() !== "" && !rules.includes(RULE_NAME))) continue;
    if (kind === "disable-line") disabled.lines.add(loc.start.line);
    else if (kind === "disable-next-line") disabled.lines.add(loc.end.line + 1);
    else disabled.switches.push({ range, isOff: kind === "disable" });
  }
  return disabled;
});

export function isDisabledAt({ loc, range }: Node, source: Source): boolean {
  const { lines, switches } = disabledIn(source.code.ast.comments, source);
  return lines.has(loc.start.line) || !!switches[countBefore(switches, range[0]) - 1]?.isOff;
}

/** A comment such as `@ts-expect-error`, which stops working if the code on its line moves to another. */
export function coversOneLine({ value }: TSESTree.Comment): boolean {
  return /@ts-(expect-error|ignore)|-(disable|ignore)(-next)?-line|\b(biome|deno-lint)-ignore|\$Flow/.test(value);
}
