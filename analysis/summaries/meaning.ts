// What a name stands for, as plain data that outlives the tree of its file.
import type { Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { allNodes } from "../syntax/traversal.js";

export interface NodeAddress {
  file: string;
  /** The node's type and range. */
  id: string;
}

/** A step of a path: what a call, `new` or `await` gives, what a call hands to its callback, or an object of a type. */
export const RESULT = "()";

/** Where in an installed package a value comes from. `new Pool().query` from pg has the path `["Pool", "()", "query"]`. */
export interface Origin {
  /** The specifier, less `node:`. */
  module: string;
  path: readonly string[];
}

/** An import of the project's own code that leads to no file. */
export interface UnresolvedImport {
  /** The file that has the import. Absolute. */
  file: string;
  specifier: string;
}

export type Meaning =
  /** A function, a class, an enum, or the expression that makes the value. */
  | ({ kind: "definition" } & NodeAddress)
  /** An object of a class or interface. Unless it is exact, it may be of a subclass. */
  | ({ kind: "instance"; isExact: boolean } & NodeAddress)
  /** A name whose value is out of sight, such as a parameter. Its file may still give it properties. */
  | ({ kind: "variable" } & NodeAddress)
  | { kind: "module"; file: string }
  | ({ kind: "package"; unresolved?: UnresolvedImport } & Origin)
  | { kind: "unknown"; unresolved?: UnresolvedImport };

export const UNKNOWN: Meaning[] = [{ kind: "unknown" }];

/** Past this many possibilities, a name says nothing. */
const MAX_MEANINGS = 24;

/** The meanings of something that may be any of these. */
export function anyOf(possibilities: Meaning[][]): Meaning[] {
  if (possibilities.length === 1) return possibilities[0]!;
  const distinct = new Map(possibilities.flat().map((meaning) => [JSON.stringify(meaning), meaning]));
  return distinct.size > MAX_MEANINGS ? UNKNOWN : [...distinct.values()];
}

export function stepInto(from: Origin, step: string): Meaning & Origin {
  return { ...from, kind: "package", path: [...from.path, step] };
}

/** What such a value is, only the callee shows. */
export function isMadeByCall(meaning: Meaning): boolean {
  if (meaning.kind === "package") return meaning.path.includes(RESULT);
  return meaning.kind === "definition" && /^(Call|Await)Expression /.test(meaning.id);
}

export function unresolvedIn(meaning: Meaning): UnresolvedImport[] {
  return "unresolved" in meaning && meaning.unresolved ? [meaning.unresolved] : [];
}

export function orUnknown(meanings: Meaning[]): Meaning[] {
  return meanings.length > 0 ? meanings : UNKNOWN;
}

/** A host's parser and ours must agree on this, and parsers differ on where a class with decorators starts. */
function idOf(node: Node): string {
  const [start, end] = (node.type === "ClassDeclaration" ? node.body : node).range;
  return `${node.type} ${start} ${end}`;
}

const addressed = cached<Node, Map<string, Node>>(() => new Map());

export function addressOf(node: Node, source: Source): NodeAddress {
  const id = idOf(node);
  addressed(source.code.ast, source).set(id, node);
  return { file: source.path, id };
}

export function defined(node: Node, source: Source): Meaning[] {
  return [{ kind: "definition", ...addressOf(node, source) }];
}

/** The node at an address in this file, which may have been parsed again since. */
export function nodeOf({ id }: NodeAddress, source: Source): Node | undefined {
  const known = addressed(source.code.ast, source).get(id);
  if (known) return known;
  const [, start = 0, end] = id.split(" ").map(Number);
  for (const statement of source.code.ast.body) {
    if (statement.range[1] <= start) continue;
    return allNodes(statement, source).find((node) => node.range[1] === end && idOf(node) === id);
  }
  return undefined;
}
