// What is left to do to make Babel's nodes, comments and tokens into those that ESLint hands to a rule.
import type { TSESTree } from "@typescript-eslint/utils";
import { visitorKeys } from "@typescript-eslint/visitor-keys";

/** Of Flow's nodes, only the casts hold code that runs. The others are leaves. */
export const VISITOR_KEYS: Record<string, readonly string[] | undefined> = {
  ...visitorKeys,
  TypeCastExpression: ["expression"],
  AsExpression: ["expression"],
  AsConstExpression: ["expression"],
};

type Child = TSESTree.Node | (TSESTree.Node | null)[] | null | undefined;

/** Lists that typescript-eslint always has and its scope analysis reads, but that Babel leaves out of JavaScript. */
const LISTS = new Set(["decorators", "implements"]);
const NONE = Object.freeze([]) as never[];

/** Gives each node its parent, and its empty lists. */
export function linkTree(program: TSESTree.Program): void {
  const stack: TSESTree.Node[] = [program];
  const link = (child: TSESTree.Node | null | undefined, parent: TSESTree.Node) => {
    if (!child) return;
    child.parent = parent;
    stack.push(child);
  };
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (node.type === "TemplateElement") includeDelimiters(node);
    // With decorators before `export`, Babel starts the class before the statement that holds it.
    if (node.type === "ClassDeclaration") node.range[0] = Math.max(node.range[0], node.parent.range[0]);
    for (const key of VISITOR_KEYS[node.type] ?? []) {
      const children = node as unknown as Record<string, Child>;
      const child = children[key];
      if (child === undefined && LISTS.has(key)) children[key] = NONE;
      else if (Array.isArray(child)) for (const element of child) link(element, node);
      else link(child, node);
    }
  }
}

function includeDelimiters(element: TSESTree.TemplateElement): void {
  const { range, loc } = element;
  const closing = element.tail ? "`".length : "${".length;
  element.range = [range[0] - 1, range[1] + closing];
  element.loc = {
    start: { line: loc.start.line, column: loc.start.column - 1 },
    end: { line: loc.end.line, column: loc.end.column + closing },
  };
}

const COMMENT_TYPES = { CommentLine: "Line", CommentBlock: "Block", InterpreterDirective: "Shebang" };

interface BabelComment {
  type: keyof typeof COMMENT_TYPES;
  value: string;
  start?: number | null;
  end?: number | null;
  loc?: unknown;
}

export function asComment({ type, value, start, end, loc }: BabelComment): TSESTree.Comment {
  return { type: COMMENT_TYPES[type], value, range: [start, end], loc } as TSESTree.Comment;
}

export interface BabelToken {
  /** A string for a comment. */
  type: string | { label: string; keyword?: string };
  start: number;
  end: number;
  loc: TSESTree.SourceLocation;
}

const TOKEN_TYPES: Record<string, string> = {
  name: "Identifier",
  "#name": "PrivateIdentifier",
  string: "String",
  num: "Numeric",
  bigint: "Numeric",
  regexp: "RegularExpression",
  "...`": "Template",
  "...${": "Template",
  jsxName: "JSXIdentifier",
  jsxText: "JSXText",
  true: "Boolean",
  false: "Boolean",
  null: "Null",
};

export function asTokens(babelTokens: BabelToken[], text: string): TSESTree.Token[] {
  const tokens: TSESTree.Token[] = [];
  for (const { type: kind, start, end, loc } of babelTokens) {
    if (typeof kind === "string" || start === end || kind.label === "#!...") continue;
    const value = text.slice(start, end);
    let type = TOKEN_TYPES[kind.label] ?? (/^\w/.test(value) ? "Identifier" : "Punctuator");
    if (type === "Identifier" && kind.keyword) type = "Keyword";
    if (type === "String" && tokens.at(-1)?.value === "=" && tokens.at(-2)?.type === "JSXIdentifier") type = "JSXText";
    tokens.push({ type, value, range: [start, end], loc } as TSESTree.Token);
  }
  return tokens;
}
