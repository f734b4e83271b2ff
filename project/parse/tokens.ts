// Tokens, from the finished tree. Only a file with something to rewrite needs them, and this costs a fifth of a parse.
import type { TSESTree } from "@typescript-eslint/utils";
import { forEachNode } from "./estree.js";
import type { Lines } from "./lines.js";
import { Piece, type Span } from "./places.js";

/** Text whose meaning depends on the grammar around it. Without a type, it is no token. */
type Known = Span & { type?: string };

const PLAIN_TOKEN =
  /(?:[#$_\p{ID_Start}]|\\u[\da-fA-F]{4}|\\u\{\w+\})(?:[$\p{ID_Continue}]|\u200c|\u200d|\\u\{\w+\}|\\)*|=>|\.\.\.|\?\.|\+\+|--|[=!]==?|(?:\*\*|&&|\|\||\?\?|<<|>>>?|[-+*/%&|^<>])=?|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\d[\w.]*|\S/gu;

const KEYWORDS = new Set(
  `break case catch class const continue debugger default delete do else enum export extends finally for function if
  import in instanceof let new return static super switch this throw try typeof var void while with yield`.split(/\s+/),
);

/** `scripts` are the stretches of the text that hold code. */
export function tokensOf(program: TSESTree.Program, scripts: Span[], text: string, lines: Lines): TSESTree.Token[] {
  const known = knownIn(program, text);
  for (const { range } of program.comments!) known.push({ start: range[0], end: range[1] });
  for (const [index, { start }] of [...scripts, { start: text.length }].entries()) {
    known.push({ start: scripts[index - 1]?.end ?? 0, end: start });
  }
  known.sort((left, right) => left.start - right.start || left.end - right.end);

  const tokens: Piece[] = [];
  let position = 0;
  for (const { type, start, end } of known) {
    // A shorthand such as `export { "a" } from "b"` has two nodes for one token.
    if (start < position) continue;
    const between = text.slice(position, start);
    for (let match; (match = PLAIN_TOKEN.exec(between));) {
      const at = position + match.index;
      tokens.push(new Piece(plainType(match[0], tokens.at(-1)), match[0], at, at + match[0].length, lines));
    }
    if (type) tokens.push(new Piece(type, text.slice(start, end), start, end, lines));
    position = end;
  }
  return tokens as unknown as TSESTree.Token[];
}

function knownIn(program: TSESTree.Program, text: string): Known[] {
  const known: Known[] = [];
  const bracketAt = (start: number) => known.push({ type: "Punctuator", start, end: start + 1 });
  forEachNode(program, (node) => {
    const { start, end } = node as unknown as Span;
    switch (node.type) {
      case "Literal":
        return known.push({ type: literalType(node), start, end });
      case "TemplateElement":
        return known.push({ type: "Template", start, end });
      case "JSXText":
      case "JSXIdentifier":
        return known.push({ type: node.type, start, end });
      // Two of their brackets side by side are no shift.
      case "TSTypeParameterDeclaration":
      case "TSTypeParameterInstantiation":
        return bracketAt(start) && bracketAt(end - 1);
      case "TSTypeAssertion":
        return text[start] === "<" && bracketAt(start);
      default:
        return undefined;
    }
  });
  return known;
}

function literalType(node: TSESTree.Literal): string {
  if ("regex" in node) return "RegularExpression";
  if (node.parent.type === "JSXAttribute") return "JSXText";
  if (node.raw === "null") return "Null";
  return { string: "String", boolean: "Boolean" }[typeof node.value as string] ?? "Numeric";
}

/** Strings and numbers are left only in Flow's types. */
function plainType(value: string, previous: Piece | undefined): string {
  if (KEYWORDS.has(value)) return previous?.value === "." || previous?.value === "?." ? "Identifier" : "Keyword";
  if (/^[!%&(-/:-@[\]^{-~]/.test(value)) return "Punctuator";
  if (/^["']/.test(value)) return "String";
  if (/^\d/.test(value)) return "Numeric";
  return value.startsWith("#") ? "PrivateIdentifier" : "Identifier";
}
