import type { TSESTree } from "@typescript-eslint/utils";
import { rootOf, stringValue, type Node } from "../analysis/syntax/expressions.js";
import { requiredModule } from "../analysis/syntax/imports.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import { coversNextLine } from "./line-comments.js";
import { commentsIn, startsLine } from "./file-style.js";
import type { ScriptBlock } from "./script-block.js";

export interface Header {
  /** The first statement after the directives. */
  first: Node;
  /** Where a new first statement goes: after the file's own comments, and before those of `first`. */
  position: number;
  /** The imports and `require`s with which the code starts. */
  imports: Node[];
}

export const headerOf = cached(({ range, statements }: ScriptBlock, source: Source): Header => {
  const isDirective = (statement: Node): boolean =>
    statement.type === "ExpressionStatement" && stringValue(statement.expression) !== undefined;
  const start = statements.findIndex((statement) => !isDirective(statement));
  const end = statements.findIndex((statement, index) => index >= start && importedBy(statement) === undefined);
  const first = statements[start]!;
  // A decorator may stand before `export`, outside the statement's range.
  const declaration = "declaration" in first ? first.declaration : undefined;
  const decorator = declaration && "decorators" in declaration ? declaration.decorators?.[0] : undefined;
  const opening = decorator && decorator.range[0] < first.range[0] ? decorator : first;
  const comments = commentsIn([statements[start - 1]?.range[1] ?? range[0], opening.range[0]], source);
  const position = (comments[countFileComments(comments, opening, source)] ?? opening).range[0];
  return { first, position, imports: statements.slice(start, end < 0 ? undefined : end) };
});

/** The module that a statement loads, if it does nothing else. */
export function importedBy(statement: Node): string | undefined {
  switch (statement.type) {
    case "ImportDeclaration":
      return statement.source.value;
    case "TSImportEqualsDeclaration":
      return statement.moduleReference.type === "TSExternalModuleReference"
        ? stringValue(statement.moduleReference.expression)
        : undefined;
    case "ExpressionStatement":
      return requiredModule(statement.expression);
    case "VariableDeclaration": {
      const modules = statement.declarations.map(({ init }) => (init ? moduleLoadedBy(init) : undefined));
      return modules.includes(undefined)
        ? undefined
        : (modules.find((module) => module!.startsWith(".")) ?? modules[0]);
    }
    default:
      return undefined;
  }
}

/** `require("a")`, `require("a").b` or `require("a")("en")`, none of which is handed any of the file's own code. */
function moduleLoadedBy(value: Node): string | undefined {
  const root = rootOf(value);
  const isConfigured = root.type === "CallExpression" && root.arguments.every(({ type }) => type === "Literal");
  return requiredModule(root) ?? (isConfigured ? requiredModule(rootOf(root.callee)) : undefined);
}

const PRAGMA =
  /^\/\s*<(reference|amd-)|^\s*(eslint|oxlint)(-disable|-env)?(\s|$)|^\s*(globals?|exported|jshint|jslint)\s|@(ts-(no)?check|(no)?flow|jsx\w*|\w+-environment|(no)?format|(no)?prettier|generated|refresh)\b|ignore[ -](file|all)|-\*-|tslint:disable(\s|:|$)/;
const NOTICE =
  /^!|copyright|©|\(c\)|SPDX-|licen[sc]ed? under|\bMIT\b|@(license|preserve|file|fileoverview|overview|module|packageDocumentation)\b/i;
const ABOUT_DECLARATION = /^\*[^]*@(param|returns?|type|template|deprecated)\b/;

/** How many of the comments above the first statement speak of the whole file. */
function countFileComments(comments: TSESTree.Comment[], first: Node, source: Source): number {
  let count = 0;
  let isInNotice = false;
  for (const [index, comment] of comments.entries()) {
    const next = comments[index + 1] ?? first;
    const isShebang = source.code.text.startsWith("#!", comment.range[0]);
    const isBound = coversNextLine(comment) || ABOUT_DECLARATION.test(comment.value);
    const continuesNotice: boolean = isInNotice && comment.type === "Line" && comments[index - 1]!.type === "Line";
    isInNotice = !isBound && !isShebang && (NOTICE.test(comment.value) || continuesNotice);
    const isSetApart = next.loc.start.line > comment.loc.end.line + 1;
    const trails = !startsLine(comment.range[0], source) && index === count;
    if (isShebang || trails || isInNotice || PRAGMA.test(comment.value) || (isSetApart && !isBound)) count = index + 1;
    if (isSetApart) isInNotice = false;
  }
  return count;
}
