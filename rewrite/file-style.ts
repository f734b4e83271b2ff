import type { TSESTree } from "@typescript-eslint/utils";
import { formatterSettings } from "../project/formatter.js";
import type { Node } from "../analysis/syntax/expressions.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import { allSteps } from "../analysis/syntax/traversal.js";
import { countBefore, statementOf } from "../analysis/syntax/tree.js";
import type { Range } from "./draft.js";

export interface FileStyle {
  lineEnd: string;
  indentUnit: string;
  quote: string;
  semicolon: ";" | "";
  /** The space in `{ name }`. */
  bracePadding: " " | "";
  width: number;
  tabWidth: number;
  /** After the last of the arguments, where each has a line. */
  trailingComma: boolean;
  trailingCommaInLiterals: boolean;
  /** Around an arrow function's only parameter. */
  arrowParentheses: boolean;
}

/** The start of a file shows its style, and a large file need not be read to its end. */
const SAMPLE_TOKENS = 400;
const SAMPLE_STATEMENTS = 40;

/** What the file shows, or else what the project's formatter is set to, or else Prettier's default. */
export function styleOf(source: Source): FileStyle {
  return detectStyle(source.code.ast, source);
}

const detectStyle = cached((program: TSESTree.Program, source: Source): FileStyle => {
  const { text } = source.code;
  const settings = formatterSettings(source.path) ?? {};
  const tokens = program.tokens!.slice(0, SAMPLE_TOKENS);
  const sample = text.slice(0, tokens.at(-1)?.range[1]);
  const steps = allSteps(program, source);
  // A string that holds a quote is written in the other kind.
  const strings = tokens.filter(({ type, value }) => type === "String" && !/["']/.test(value.slice(1, -1)));
  const isSingle = majority(strings.map(({ value }) => value[0] === "'")) ?? settings.quote === "'";
  const padding = Array.from(sample.matchAll(/\b(?:import|const) \{( ?)[\w$]/g), ([, space]) => space !== "");
  const trailingComma = showsTrailingComma(steps, source) ?? (settings.trailingCommas ?? "all") === "all";
  const settingsIndent = settings.useTabs ? "\t" : " ".repeat(settings.tabWidth ?? 2);
  return {
    lineEnd: /\r?\n/.exec(text)?.[0] ?? "\n",
    indentUnit: /^([ \t]*)\S.*[{([]\r?\n\1(\t| +)[^\s*]/m.exec(sample)?.[2] ?? settingsIndent,
    quote: isSingle ? "'" : '"',
    semicolon: (showsSemicolons(steps, source) ?? settings.semicolons ?? true) ? ";" : "",
    bracePadding: (majority(padding) ?? settings.bracketSpacing ?? true) ? " " : "",
    width: settings.width ?? widthShownBy(text),
    tabWidth: settings.tabWidth ?? 4,
    trailingComma,
    trailingCommaInLiterals: trailingComma || settings.trailingCommas === "es5",
    arrowParentheses: showsArrowParentheses(steps, source) ?? settings.arrowParens !== "avoid",
  };
});

function majority(votes: boolean[]): boolean | undefined {
  const lead = votes.reduce((sum, vote) => sum + (vote ? 1 : -1), 0);
  return lead === 0 ? undefined : lead > 0;
}

function showsSemicolons(steps: Node[], source: Source): boolean | undefined {
  const { ast, text } = source.code;
  const statements = new Set([
    ...ast.body.slice(0, SAMPLE_STATEMENTS),
    ...steps.slice(1, SAMPLE_STATEMENTS).map(statementOf),
  ]);
  const takesOne = (statement: Node): boolean =>
    statement.type === "ExportNamedDeclaration"
      ? !statement.declaration || takesOne(statement.declaration)
      : /^((Import|Variable)Declaration|(Expression|Return|Throw)Statement)$/.test(statement.type);
  // A semicolon at the start of the next line guards that line.
  return majority(
    [...statements].filter(takesOne).map(({ range: [, end] }) => text[end - 1] === ";" && !startsLine(end - 1, source)),
  );
}

function showsTrailingComma(steps: Node[], source: Source): boolean | undefined {
  const call = steps.find(
    (step) => step.type === "CallExpression" && step.arguments.length > 0 && startsLine(step.range[1] - 1, source),
  );
  return call && source.code.getLastToken(call, 1)!.value === ",";
}

function showsArrowParentheses(steps: Node[], source: Source): boolean | undefined {
  for (const step of steps) {
    if (step.type !== "ArrowFunctionExpression" || step.params.length !== 1 || step.returnType || step.typeParameters)
      continue;
    const [only] = step.params;
    if (only!.type === "Identifier" && !only!.typeAnnotation) return source.code.getTokenAfter(only!)!.value !== "=>";
  }
  return undefined;
}

const USUAL_WIDTHS = [80, 100, 120];

/** Only a line that a formatter could have broken shows anything: not a comment, and not one long string or import. */
function widthShownBy(text: string): number {
  const lines = text.match(/^(?![ \t]*(import|export \{|\} from|\*|\/))[^\r\n"'`/]{80,}[;{,(]$/gm) ?? [];
  const longest = lines.reduce((most, line) => Math.max(most, line.length), 0);
  return USUAL_WIDTHS.find((width) => longest <= width) ?? USUAL_WIDTHS.at(-1)!;
}

/** An arrow function up to its body, with parentheses unless the file does without. */
export function arrowHead(parameters: string, source: Source): string {
  return /^[\w$]+$/.test(parameters) && !styleOf(source).arrowParentheses ? `${parameters} => ` : `(${parameters}) => `;
}

/** A string literal in the file's quotes. It is safe in a `<script>` block too. */
export function quoted(value: string, source: Source): string {
  const { quote } = styleOf(source);
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replace(/[\u2028\u2029<]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return quote === '"'
    ? `"${escaped}"`
    : `'${escaped.replace(/\\.|'/g, (part) => (part === "'" ? "\\'" : part === '\\"' ? '"' : part))}'`;
}

export function lineStartAt(position: number, source: Source): number {
  return position - source.code.getLocFromIndex(position).column;
}

export function indentAt(position: number, source: Source): string {
  const indent = /[ \t]*/y;
  indent.lastIndex = lineStartAt(position, source);
  return indent.exec(source.code.text)![0];
}

export function startsLine(position: number, source: Source): boolean {
  return lineStartAt(position, source) + indentAt(position, source).length >= position;
}

export function breaksLine([start, end]: Range, source: Source): boolean {
  return source.code.text.slice(start, end).includes("\n");
}

export function commentsIn([start, end]: Range, source: Source): TSESTree.Comment[] {
  const { comments } = source.code.ast;
  return comments.slice(countBefore(comments, start), countBefore(comments, end));
}

/** Whether code that starts so would continue the line above, if that has no semicolon. */
export function continuesLine(position: number, source: Source): boolean {
  return /[([`+\-/<]/.test(source.code.text[position] ?? "");
}
