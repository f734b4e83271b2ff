import { parse, type ParserOptions } from "@babel/parser";
import type { TSESTree } from "@typescript-eslint/utils";
import { COMPONENT_FILE, componentScripts, type ComponentScript } from "./component-scripts.js";
import { dialectsOf, SLOPPY_FAULT, TOLERATED_FAULT, withModernImports } from "./dialects.js";
import { asComment, asTokens, linkTree, type BabelToken } from "./estree.js";
import { Lines } from "./lines.js";

export interface ParseError {
  message: string;
  offset: number;
  /** Lines count from 1 and columns from 0, as in ESTree. */
  line: number;
  column: number;
}

export interface SyntaxTree {
  program: TSESTree.Program;
  lines: Lines;
  /** A component's scripts. The rest of its text is markup. */
  scripts: ComponentScript[] | undefined;
  /** The number of faults that were let pass, such as a name declared twice. */
  faults: number;
}

interface Script {
  body: TSESTree.ProgramStatement[];
  comments: TSESTree.Comment[];
  faults: number;
  /** It is valid only outside strict mode, so it is no module. */
  isSloppy: boolean;
  readTokens(): TSESTree.Token[];
}

const LENIENT: ParserOptions = {
  ranges: true,
  attachComment: false,
  errorRecovery: true,
  allowReturnOutsideFunction: true,
  allowNewTargetOutsideFunction: true,
  allowSuperOutsideMethod: true,
  allowUndeclaredExports: true,
};

/** The tree that typescript-eslint would give. A component's scripts make one program. */
export function syntaxTree(text: string, path: string): SyntaxTree | ParseError {
  const lines = new Lines(text);
  const extension = /\.((?:d\.(?=[cm]?ts$))?\w+)$/i.exec(path)?.[1]!.toLowerCase() ?? "js";
  const scripts = COMPONENT_FILE.test(path) ? componentScripts(text) : undefined;
  const parsed: Script[] = [];
  for (const script of scripts ?? [{ range: [0, text.length] as const, extension }]) {
    const [startIndex, end] = script.range;
    const { line, column } = startIndex === 0 ? { line: 1, column: 0 } : lines.positionAt(startIndex);
    const start = { startIndex, startLine: line, startColumn: column };
    const result = readScript(text, withModernImports(text.slice(startIndex, end)), script.extension, start);
    if (!("body" in result)) return { ...result, ...lines.positionAt(result.offset) };
    parsed.push(result);
  }

  const body = parsed.flatMap((script) => script.body);
  const isScript =
    (extension === "cjs" || parsed.some(({ isSloppy }) => isSloppy)) &&
    !body.some(({ type }) => /^(Im|Ex)port/.test(type));
  let tokens: TSESTree.Token[] | undefined;
  const program = {
    type: "Program",
    sourceType: isScript ? "script" : "module",
    range: [0, text.length],
    body,
    comments: parsed.flatMap(({ comments }) => comments),
    parent: null,
    get loc() {
      return { start: lines.positionAt(0), end: lines.positionAt(text.length) };
    },
    get tokens() {
      return (tokens ??= parsed.flatMap((script) => script.readTokens()));
    },
  } as unknown as TSESTree.Program;
  linkTree(program);
  return { program, lines, scripts, faults: parsed.reduce((sum, { faults }) => sum + faults, 0) };
}

type Failure = Pick<ParseError, "message" | "offset">;

/** Where no dialect fits, the one that got furthest names the error. */
function readScript(text: string, code: string, extension: string, start: ParserOptions): Script | Failure {
  let furthest: Failure | undefined;
  for (const dialect of dialectsOf(extension, code)) {
    const options = { ...LENIENT, ...start, ...dialect };
    try {
      const { program, comments, errors } = parse(code, options);
      const fatal = errors?.find(({ reasonCode }) => !TOLERATED_FAULT.test(reasonCode));
      if (fatal) throw fatal;
      return {
        body: program.body as unknown as TSESTree.ProgramStatement[],
        comments: [...(program.interpreter ? [program.interpreter] : []), ...(comments ?? [])].map(asComment),
        faults: errors?.length ?? 0,
        isSloppy: dialect.sourceType === "script" || !!errors?.some(({ reasonCode }) => SLOPPY_FAULT.test(reasonCode)),
        // Only a file with something to rewrite needs tokens, so it is cheaper to read those files twice.
        readTokens: () => asTokens(parse(code, { ...options, tokens: true }).tokens as BabelToken[], text),
      };
    } catch (error) {
      if (error instanceof RangeError) return { message: "The code is nested too deeply.", offset: start.startIndex! };
      const { message, pos: offset = start.startIndex! } = error as Error & { pos?: number };
      if (!furthest || offset > furthest.offset) furthest = { message: message.replace(/ \(\d+:\d+\)$/, ""), offset };
    }
  }
  return furthest!;
}
