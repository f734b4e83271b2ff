// Reads values into constants above a push, so that a task which starts later gets them as they were.
import type { TSESTree } from "@typescript-eslint/utils";
import { lastName, type Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { allNodes } from "../analysis/syntax/traversal.js";
import { siblingsOf } from "../analysis/syntax/tree.js";
import { isReference } from "../analysis/syntax/variables.js";
import type { Draft, Range } from "./draft.js";
import { commentsIn, indentAt, startsLine, styleOf } from "./file-style.js";
import { freeName, isTaken } from "./free-name.js";
import { startWithComments } from "./statements.js";

export interface Copy {
  node: Node;
  name: string;
  /** None where an earlier copy of the same place serves. */
  declaration?: string;
}

/** `used` holds the names that are given out so far. */
export function nameCopies(nodes: Node[], statement: Node, used: Set<string>, source: Source): Copy[] {
  if (nodes.length === 0) return [];
  const mentioned = new Set(
    allNodes(statement.parent!, source).flatMap((node) => (isReference(node) ? node.name : [])),
  );
  const isUsed = (name: string): boolean => used.has(name) || mentioned.has(name) || isTaken(name, [statement], source);
  const names = new Map<string, string>();
  return nodes.map((node) => {
    const text = source.code.getText(node);
    const known = names.get(text);
    const name = known ?? freeName(nameFor(node), isUsed);
    names.set(text, name);
    used.add(name);
    return { node, name, declaration: known ? undefined : `const ${name} = ${text}` };
  });
}

const RESERVED =
  /^(arguments|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|eval|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|typeof|var|void|while|with|yield)$/;

function nameFor(node: Node): string {
  const name = lastName(node) || singular(lastName((node as TSESTree.MemberExpression).object));
  return /^[a-z_$][\w$]*$/i.test(name) && !RESERVED.test(name) ? name : "item";
}

function singular(name: string): string {
  if (name.endsWith("ies")) return `${name.slice(0, -3)}y`;
  if (/(ch|sh|ss|x)es$/.test(name)) return name.slice(0, -2);
  return /[^su]s$/.test(name) ? name.slice(0, -1) : "";
}

/** Declares copies above the statements from `first` to `last`, in a block of their own if they need one. */
export function declareAbove(copies: Copy[], first: Node, last: Node, draft: Draft, source: Source): void {
  const declarations = copies.flatMap(({ declaration }) => declaration ?? []);
  if (declarations.length === 0) return;
  const { lineEnd, indentUnit, semicolon } = styleOf(source);
  const start = startWithComments(first, source);
  const indent = indentAt(start, source);
  if (siblingsOf(first) && (first.parent!.type !== "SwitchCase" || first.type === "VariableDeclaration")) {
    const end = startsLine(start, source) ? semicolon + lineEnd + indent : "; ";
    const range: Range = [start, last.range[1]];
    return draft.replace(range, declarations.map((each) => each + end).join("") + draft.take(range));
  }
  const head = source.code.getTokenBefore(first)!;
  const hugsHead = first.parent!.type !== "SwitchCase" && commentsIn([head.range[1], start], source).length === 0;
  const outer = hugsHead ? indentAt(first.parent!.range[0], source) : indent;
  const newLine = lineEnd + outer + indentUnit;
  const body = draft.reindent(draft.take([start, last.range[1]]), indent, outer + indentUnit);
  const block = `{${declarations.map((each) => newLine + each + semicolon).join("")}${newLine}${body}${lineEnd}${outer}}`;
  draft.replace([hugsHead ? head.range[1] : start, last.range[1]], hugsHead ? ` ${block}` : block);
}
