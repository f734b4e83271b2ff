import type { Rule, SourceCode } from "eslint";
import { RULE_ID } from "./vocabulary.js";

const RULE_LIST = /^\s*eslint-disable-next-line\s+\S.*?(?=\s+--|\s*$)/s;
const APPLIES_TO_NEXT_LINE = /^\s*\S*(?:-ignore|-next-line|@ts-expect-error|\S+ ignore next)\b/;

/** The comment that silences the finding at an offset, placed where it changes nothing else. */
export function ignoreLine(sourceCode: SourceCode, offset: number): Rule.Fix {
  const { line, column } = sourceCode.getLocFromIndex(offset);
  const lineStart = offset - column;
  const comments = sourceCode.getAllComments();
  const above = comments.filter((comment) => comment.loc!.end.line === line - 1);

  for (const comment of above) {
    const rules = RULE_LIST.exec(comment.value)?.[0];
    if (rules) return insert(comment.range![0] + "//".length + rules.length, `, ${RULE_ID}`);
  }

  // A line of its own would become part of a template, JSX text or a comment, or part a directive from its line.
  const holdsLineBreak = ({ range }: { range?: [number, number] }) => range![0] < lineStart && lineStart <= range![1];
  const mustStayOnLine =
    sourceCode.ast.tokens.some(holdsLineBreak) ||
    comments.some(holdsLineBreak) ||
    above.some((comment) => APPLIES_TO_NEXT_LINE.test(comment.value));
  if (mustStayOnLine) return insert(offset, `/* eslint-disable-line ${RULE_ID} */ `);

  const indentation = /^[ \t]*/.exec(sourceCode.lines[line - 1]!)![0];
  const lineEnd = /\r?\n/.exec(sourceCode.text)?.[0] ?? "\n";
  return insert(lineStart, `${indentation}// eslint-disable-next-line ${RULE_ID}${lineEnd}`);
}

function insert(offset: number, text: string): Rule.Fix {
  return { range: [offset, offset], text };
}
