import type { TSESTree } from "@typescript-eslint/utils";
import { itemType } from "../syntax/annotations.js";
import { isEmptyArray, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { contains } from "../syntax/tree.js";
import type { ObstacleAt } from "../fan-out/fan-out.js";

/** `Promise<Row>` in `const list: Promise<Row>[]`, which has to change with what the list holds. */
export function writtenItemType(
  declarator: TSESTree.VariableDeclarator,
  source: Source,
): Node | ObstacleAt | undefined {
  const { id, init, parent } = declarator;
  const comments = [parent, init!].flatMap((node) => source.code.getCommentsBefore(node));
  const isCast = source.code.getTokenBefore(init!)?.value === "(";
  if (isCast || comments.some(({ value }) => /^\*[^]*@type\s*\{/.test(value))) return { obstacle: "list-type", at: id };
  const cast = init && isEmptyArray(init) && "typeAnnotation" in init ? init.typeAnnotation : undefined;
  const list = id.typeAnnotation?.typeAnnotation ?? cast;
  if (!list) return undefined;
  const item = id.typeAnnotation && cast ? undefined : itemType(list, source);
  return item && contains(list, item) ? item : { obstacle: "list-type", at: list };
}
