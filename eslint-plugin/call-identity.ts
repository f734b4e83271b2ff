// Names a call for the baseline and for SARIF. It reads the text and not the tokens, on which parsers disagree.
// A change to what is hashed makes every stored baseline stale, and so needs a new version of that file.
import { createHash } from "node:crypto";
import type { TSESTree } from "@typescript-eslint/utils";
import { keyName, lastName, stringValue, type Node } from "../analysis/syntax/expressions.js";
import { syntactic, type Source } from "../analysis/syntax/source.js";
import { ownSteps } from "../analysis/syntax/traversal.js";
import { ancestorsOf, countBefore, isFunction } from "../analysis/syntax/tree.js";
import type { CallIdentity } from "../project/baseline.js";

const HASH_LENGTH = 12;

export const identityOf = syntactic((call: Node, source: Source): CallIdentity => {
  const words = wordsIn(withoutComments(call.range, source));
  return {
    function: ancestorsOf(call).map(nameOfScope).filter(Boolean).reverse().join("."),
    text: outlineOf(call, source),
    hash: createHash("sha256").update(words.join(" ")).digest("hex").slice(0, HASH_LENGTH),
  };
});

const NUMBER_OR_NAME = /(0[box]\w+|(?:\d[\d_]*\.?|\.\d)[\d_]*(?:e[+-]?\d+)?)|[\p{L}_$][\p{L}\p{N}_$]*/giu;

/** The names, the words in strings, and the numbers by value: all that a formatter leaves alone. */
export function wordsIn(text: string): string[] {
  return [...text.normalize().matchAll(NUMBER_OR_NAME)].map(([word, number]) => {
    if (!number) return word;
    return Number.isNaN(Number(number)) ? number.toLowerCase() : String(Number(number));
  });
}

function withoutComments([start, end]: TSESTree.Range, { code }: Source): string {
  const { comments } = code.ast;
  const inside = comments.slice(countBefore(comments, start), countBefore(comments, end));
  const starts = [start, ...inside.map(({ range }) => range[1])];
  return starts.map((from, index) => code.text.slice(from, inside[index]?.range[0] ?? end)).join(" ");
}

function outlineOf(call: Node, source: Source): string {
  const functions = ownSteps(call, source).filter(isFunction);
  const starts = [call.range[0], ...functions.map(({ range }) => range[1])];
  return starts
    .map((from, index) => withoutComments([from, functions[index]?.range[0] ?? call.range[1]], source))
    .join("…")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/,? ?(?=[)\]}])|(?<=[([{]) | (?=\??\.\w)/g, "")
    .replaceAll('"', "'");
}

/** The fix moves the body of a recursive function into one with this ending. */
const BUDGET_TWIN = /[wW]ithBudget\d*$/;
/** Such a call gives a list of results, so the variable that takes it is no name for the callback. */
const MAPPING = /^(?:map|flatMap|from|push|reduce)$|limit/i;

function nameOfScope(node: Node): string | undefined {
  if (node.type === "ClassDeclaration" || node.type === "ClassExpression") return node.id?.name ?? nameGivenTo(node);
  if (!isFunction(node)) return undefined;
  const name = node.id?.name ?? nameGivenTo(node);
  if (!name || !BUDGET_TWIN.test(name)) return name;
  const stem = name.replace(BUDGET_TWIN, "");
  const outer = ancestorsOf(node).find(isFunction);
  const isMovedInside = outer && (stem === "" || nameOfScope(outer)?.replace("#", "") === stem);
  return isMovedInside ? undefined : stem;
}

/** `save` in `save = retrying(() => {})`, and `get(/users)` in `app.get("/users", () => {})`. */
function nameGivenTo(value: Node): string | undefined {
  const parent = value.parent!;
  if (parent.type === "VariableDeclarator") return lastName(parent.id);
  if (parent.type === "AssignmentExpression") return lastName(parent.left);
  if (parent.type !== "CallExpression") return "key" in parent ? keyName(parent) : undefined;
  const callee = lastName(parent.callee);
  if (MAPPING.test(callee)) return undefined;
  const label = stringValue(parent.arguments[0]);
  return label === undefined ? nameGivenTo(parent) : `${callee}(${label})`;
}
