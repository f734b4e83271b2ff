import { parse, type ParserOptions } from "@babel/parser";
import type { TSESTree } from "@typescript-eslint/utils";
import { COMPONENT_FILE } from "../paths.js";
import { componentScripts } from "./component-scripts.js";
import { dialectsOf, SLOPPY_FAULT, TOLERATED_FAULT, withModernImports } from "./dialects.js";
import { linkTree } from "./estree.js";
import { Lines } from "./lines.js";
import { givePlacesToNodesLike, Piece, type Span } from "./places.js";
import { tokensOf } from "./tokens.js";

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
  scripts: Span[] | undefined;
  /** The number of faults that were let pass, such as a name declared twice. */
  faults: number;
}

interface Script {
  body: TSESTree.ProgramStatement[];
  comments: { type: keyof typeof COMMENT_TYPES; value: string; start?: number | null; end?: number | null }[];
  faults: number;
  /** It is valid only outside strict mode, so it is no module. */
  isSloppy: boolean;
}

const TOO_DEEP = "The code is nested too deeply.";
const COMMENT_TYPES = { CommentLine: "Line", CommentBlock: "Block", InterpreterDirective: "Shebang" };

givePlacesToNodesLike(parse(""));

const LENIENT: ParserOptions = {
  locations: false,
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
  const scripts = COMPONENT_FILE.test(path) ? componentScripts(text, extension === "svelte") : undefined;
  const parsed: Script[] = [];
  const stretches = (scripts ?? [{ range: [0, text.length] as const, extension }]).map(({ range, extension }) => ({
    start: range[0],
    end: range[1],
    extension,
  }));
  for (const { start, end, extension } of stretches) {
    const result = readScript(withModernImports(text.slice(start, end)), extension, start);
    if (!("body" in result)) return { ...result, ...lines.positionAt(result.offset) };
    parsed.push(result);
  }

  const body = parsed.flatMap((script) => script.body);
  const isScript =
    (extension === "cjs" || parsed.some(({ isSloppy }) => isSloppy)) &&
    !body.some(({ type }) => /^(Im|Ex)port/.test(type));
  const program = Object.assign(new Piece("Program", "", 0, text.length, lines), {
    sourceType: isScript ? "script" : "module",
    body,
    comments: parsed
      .flatMap(({ comments }) => comments)
      .map(({ type, value, start, end }) => new Piece(COMMENT_TYPES[type], value, start!, end!, lines)),
    parent: null,
  }) as unknown as TSESTree.Program;
  let tokens: TSESTree.Token[] | undefined;
  Object.defineProperty(program, "tokens", { get: () => (tokens ??= tokensOf(program, stretches, text, lines)) });
  const tooDeep = linkTree(program, text)?.range[0];
  if (tooDeep !== undefined) return { message: TOO_DEEP, offset: tooDeep, ...lines.positionAt(tooDeep) };
  return { program, lines, scripts: scripts && stretches, faults: parsed.reduce((sum, { faults }) => sum + faults, 0) };
}

type Failure = Pick<ParseError, "message" | "offset">;

/** Where no dialect fits, the one that got furthest names the error. */
function readScript(code: string, extension: string, startIndex: number): Script | Failure {
  let furthest: Failure | undefined;
  for (const dialect of dialectsOf(extension, code)) {
    try {
      const { program, comments, errors } = parse(code, {
        ...LENIENT,
        ...dialect,
        startIndex,
        startColumn: startIndex,
      });
      const fatal = errors?.find(({ reasonCode }) => !TOLERATED_FAULT.test(reasonCode));
      if (fatal) throw fatal;
      return {
        body: program.body as unknown as TSESTree.ProgramStatement[],
        comments: [...(program.interpreter ? [program.interpreter] : []), ...(comments ?? [])],
        faults: errors?.length ?? 0,
        isSloppy: dialect.sourceType === "script" || !!errors?.some(({ reasonCode }) => SLOPPY_FAULT.test(reasonCode)),
      };
    } catch (error) {
      if (error instanceof RangeError) return { message: TOO_DEEP, offset: startIndex };
      const { message, pos: offset = startIndex } = error as Error & { pos?: number };
      if (!furthest || offset > furthest.offset) furthest = { message: message.replace(/ \(\d+:\d+\)$/, ""), offset };
    }
  }
  return furthest!;
}
