import type { TSESTree } from "@typescript-eslint/utils";
import type { Node } from "../analysis/reading/expressions.js";
import { cached, type Source } from "../analysis/reading/source.js";
import { contains } from "../analysis/reading/tree.js";
import type { Range } from "./draft.js";

/** A stretch of script that has its own imports: a whole file, or one `<script>` of a Vue or Svelte component. */
export interface ScriptBlock {
  range: Range;
  statements: Node[];
  /** The component's other block can use what this one declares. */
  isModuleLevel: boolean;
}

export function scriptBlockOf(node: Node, source: Source): ScriptBlock | undefined {
  return scriptBlocks(source).find((block) => contains(block, node));
}

export function scriptBlocks(source: Source): ScriptBlock[] {
  return findBlocks(source.code.ast, source);
}

export function topLevelStatements(source: Source): Node[] {
  return scriptBlocks(source).flatMap(({ statements }) => statements);
}

const SCRIPT_ELEMENT = /<!--[^]*?-->|(<script\b(?:"[^"]*"|'[^']*'|[^'">])*>)([^]*?)<\/script\s*>/gi;

const findBlocks = cached((program: TSESTree.Program, source: Source): ScriptBlock[] => {
  const { text } = source.code;
  const nodes = program.body as Node[];
  const isSvelte = nodes.some(({ type }) => type.startsWith("Svelte"));
  if (!isSvelte && !("getDocumentFragment" in (source.code.parserServices ?? {}))) {
    return [{ range: [0, text.length], statements: nodes, isModuleLevel: true }];
  }
  const statements = isSvelte
    ? nodes.flatMap((node) =>
        "body" in node && (node.type as string) === "SvelteScriptElement" ? (node.body as Node[]) : [],
      )
    : nodes;
  const blocks = Array.from(text.matchAll(SCRIPT_ELEMENT)).flatMap(({ index, 1: tag, 2: code }): ScriptBlock[] => {
    if (!tag) return [];
    const range: Range = [index + tag.length, index + tag.length + code!.length];
    const inside = statements.filter((statement) => contains({ range }, statement));
    const isModuleLevel = isSvelte ? /\bmodule\b/.test(tag) : !/\ssetup\b/.test(tag);
    return inside.length > 0 ? [{ range, statements: inside, isModuleLevel }] : [];
  });
  // Vue's parser is often set for plain script files too.
  const covered = blocks.reduce((count, block) => count + block.statements.length, 0);
  return isSvelte || covered === nodes.length
    ? blocks
    : [{ range: [0, text.length], statements: nodes, isModuleLevel: true }];
});
