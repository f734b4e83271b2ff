import type { TSESTree } from "@typescript-eslint/utils";
import { componentScripts } from "../project/parse/component-scripts.js";
import { COMPONENT_FILE } from "../project/paths.js";
import type { Node } from "../analysis/syntax/expressions.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import { contains } from "../analysis/syntax/tree.js";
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

const findBlocks = cached((program: TSESTree.Program, source: Source): ScriptBlock[] => {
  const { text } = source.code;
  const nodes = program.body as Node[];
  const wholeFile: ScriptBlock[] = [{ range: [0, text.length], statements: nodes, isModuleLevel: true }];
  const frontmatter = nodes.filter(({ type }) => !type.startsWith("Astro"));
  if (frontmatter.length < nodes.length) {
    const last = frontmatter.at(-1);
    return last ? [{ range: [0, last.range[1]], statements: frontmatter, isModuleLevel: true }] : [];
  }
  const hasSvelteNodes = nodes.some(({ type }) => type.startsWith("Svelte"));
  const hasVueParser = "getDocumentFragment" in (source.code.parserServices ?? {});
  if (!hasSvelteNodes && !hasVueParser && !COMPONENT_FILE.test(source.path)) return wholeFile;

  const statements = hasSvelteNodes
    ? nodes.flatMap((node) =>
        "body" in node && (node.type as string) === "SvelteScriptElement" ? (node.body as Node[]) : [],
      )
    : nodes;
  const isSvelte = hasSvelteNodes || /\.svelte$/i.test(source.path);
  const blocks = componentScripts(text, isSvelte).flatMap(({ range, tag }): ScriptBlock[] => {
    const inside = statements.filter((statement) => contains({ range }, statement));
    const isModuleLevel = isSvelte ? /\bmodule\b/.test(tag) : !/\ssetup\b/.test(tag);
    return inside.length > 0 ? [{ range, statements: inside, isModuleLevel }] : [];
  });
  // Vue's parser is often set for plain script files too, and oxlint hands over a component's script without its tags.
  const covered = blocks.reduce((count, block) => count + block.statements.length, 0);
  return hasSvelteNodes || covered === nodes.length ? blocks : wholeFile;
});
