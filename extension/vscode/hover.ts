import { Hover, languages, MarkdownString, type Disposable, type Position, type TextDocument } from "vscode";
import type { Risk } from "../../project/risk.js";
import { isSafe } from "../offers.js";
import type { Checked, Checker } from "./checker.js";
import type { EngineThread } from "./engine-thread.js";
import type { Problem } from "./problems.js";
import { SUPPORTED_DOCUMENTS } from "./sources.js";

const MAX_LINES = 8;
const MEANINGS: Record<Risk, string> = {
  high: "The list grows with your data, and each task takes a real resource.",
  medium: "Nothing bounds the list, and the tasks may start work.",
  low: "The list is probably short, or this is a test or a tool.",
};

/** A diagnostic is plain text. This adds to its hover the risk, the code that the problem is about, and the fix. */
export function registerHover(checker: Checker, engine: EngineThread): Disposable {
  async function provideHover(document: TextDocument, position: Position): Promise<Hover | undefined> {
    const checked = await checker.checkDocument(document);
    const problem = checked?.problems.find(({ risk, diagnostic }) => risk && diagnostic.range.contains(position));
    if (!checked || !problem) return undefined;

    const markdown = new MarkdownString(`**Headgate: ${problem.risk} risk.** ${MEANINGS[problem.risk!]}\n`);
    for (const { message, location } of problem.related) {
      markdown.appendMarkdown(`\n- ${asMarkdown(`${message}: ${location.quote}`)}`);
    }
    const fixed = isSafe(problem) && (await fixedCode(checked, problem));
    if (fixed) markdown.appendMarkdown("\n\nWith the fix:\n").appendMarkdown(asCodeBlock(fixed, document.languageId));
    return new Hover(markdown, problem.diagnostic.range);
  }

  /** The lines that the fix writes. */
  async function fixedCode({ source }: Checked, { start }: Problem): Promise<string | undefined> {
    const [row] = await engine.call("rowsOf", source, [start]);
    if (!row) return undefined;
    const before = source.text.slice(0, row.edit.start).split("\n").at(-1)!;
    const [after] = source.text.slice(row.edit.end).split("\n", 1);
    const lines = (before + row.edit.text + after).trimEnd().split(/\r?\n/);
    const margin = /^\s*/.exec(lines[0]!)![0];
    const shown = lines.slice(0, MAX_LINES).map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line));
    return [...shown, ...(lines.length > MAX_LINES ? ["…"] : [])].join("\n");
  }

  return languages.registerHoverProvider(SUPPORTED_DOCUMENTS, { provideHover });
}

/** What a message quotes in backticks is code. All else is escaped, since it may hold a file's name. */
function asMarkdown(message: string): string {
  return message
    .replace(/\s+/g, " ")
    .replace(/`[^`]+`|[!-/:-@[-`{-~]/g, (part) => (part.length > 1 ? part : `\\${part}`));
}

/** The fence is longer than any in the user's code, which could otherwise end the block. */
function asCodeBlock(code: string, languageId: string): string {
  const longest = Math.max(2, ...Array.from(code.matchAll(/`+/g), ([run]) => run.length));
  const fence = "`".repeat(longest + 1);
  return `\n${fence}${/script/.test(languageId) ? languageId : "typescript"}\n${code}\n${fence}\n`;
}
