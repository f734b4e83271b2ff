// Lets the rules ask a host's TypeScript program about our own tree. It never loads TypeScript.
import type { TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import type { Code } from "../project/parse/parse.js";
import { firstWhere } from "../project/parse/lines.js";
import type { Source } from "./vocabulary.js";

/** Gives a program in which the file has this text. */
export type ProgramFor = (text: string) => ts.Program;

/** Gives the code the `parserServices` that typescript-eslint would. The program is asked for at the first question. */
export function attachTypes(code: Code, { path, text }: Source, programFor: ProgramFor): void {
  let program: ts.Program | undefined;
  const children = new Map<ts.Node, ts.Node[]>();

  function childrenOf(node: ts.Node): ts.Node[] {
    if (!children.has(node)) {
      const found: ts.Node[] = [];
      node.forEachChild((child) => void found.push(child));
      children.set(node, found);
    }
    return children.get(node)!;
  }

  /** The innermost node over just the same text. */
  function counterpartOf(node: TSESTree.Node): ts.Node | undefined {
    const file = services.program.getSourceFile(path);
    const start = node.range[0] + (code.hasBOM ? 1 : 0);
    // Our identifiers take in their type annotation.
    const end = start + (node.type === "Identifier" ? node.name.length : node.range[1] - node.range[0]);
    let found: ts.Node | undefined;
    for (let around: ts.Node | undefined = file; around && around.pos <= start;) {
      if (around.end === end && around.getStart(file) === start) found = around;
      const inside = childrenOf(around);
      around = inside[firstWhere(inside, (child) => child.end >= end)];
    }
    return found;
  }

  const services = {
    get program(): ts.Program {
      return (program ??= programFor(text));
    },
    esTreeNodeToTSNodeMap: { get: counterpartOf },
  };
  Object.assign(code, { parserServices: services });
}
