// Makes the code that built a list of promises build a list of functions, which one limiter call then runs.
import type { TSESTree } from "@typescript-eslint/utils";
import { writtenItemType } from "../analysis/deferral/list-type.js";
import type { DeferredValue, FanOut, TaskList } from "../analysis/fan-out/fan-out.js";
import { asSite, type Site } from "../analysis/fan-out/site.js";
import { isDense } from "../analysis/sites/collections.js";
import { lastName, type Node } from "../analysis/syntax/expressions.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import { ownSteps } from "../analysis/syntax/traversal.js";
import { ownerOf } from "../analysis/syntax/tree.js";
import { variableOf } from "../analysis/syntax/variables.js";
import type { Step } from "./budget/step.js";
import { declareAbove, nameCopies, type Copy } from "./copy-values.js";
import { deferCallback, deferValue } from "./defer-start.js";
import type { Draft } from "./draft.js";
import { arrowHead, breaksLine, commentsIn, indentAt, styleOf } from "./file-style.js";
import { isTaken } from "./free-name.js";
import { canReflow, isUnderDirective, layOutList, linesOf } from "./layout/in-file.js";
import { rangeToKeep, type Arguments } from "./rewrite-mapping.js";

export function argumentsOfTaskList(list: TaskList, site: Site, draft: Draft, source: Source): Arguments {
  if (list.variable) {
    renameList(list.variable, site.call, draft, source);
    retypeList(list.variable, draft, source);
  }
  for (const { range } of list.vars) draft.replace([range[0], range[0] + "var".length], "let");
  for (const value of list.values) deferPushed(value, copiesOf(list, source).get(value)!, draft, source);
  for (const { callback } of list.mappings) deferCallback(callback, draft, source);

  const range = rangeToKeep(site.argument, source);
  const task = lastName(site.argument) === "jobs" ? "job" : "task";
  return {
    items: { text: list.variable ? draft.take(range) : takeLiteral(list, site, draft, source), from: range[0] },
    callback: { text: `${arrowHead(task, source)}${task}()`, from: range[0] },
    comments: [
      commentsIn([site.call.range[0], range[0]], source),
      commentsIn([range[1], site.call.range[1]], source),
      [],
    ],
    isExpanded: breaksLine([site.call.range[0], range[0]], source),
    hasTrailingComma: !!styleOf(source).trailingComma,
    argumentsFrom: range[0],
  };
}

/** Declares the literal of `await Promise.all([...]);` above that statement, and gives its name. */
function takeLiteral({ mappings }: TaskList, { call, argument }: Site, draft: Draft, source: Source): string {
  // A spread turns the holes of a sparse array into `undefined`.
  const filter = mappings.every(({ kind, items }) => kind !== "map" || isDense(items, source))
    ? ""
    : ".filter(Boolean)";
  const statement = call.parent.parent!;
  const [start] = statement.range;
  const isInBlock = statement.parent!.type === "BlockStatement" || statement.parent!.type === "Program";
  if (!isInBlock || isUnderDirective(start, source)) return draft.take(rangeToKeep(argument, source)) + filter;

  const name = nameOfLiteral(call, source);
  const { lineEnd, semicolon } = styleOf(source);
  const indent = indentAt(start, source);
  let declaration: string;
  if (commentsIn(argument.range, source).length > 0 || !canReflow(source.code.getText(argument))) {
    const literal = draft.reindent(draft.take(argument.range), indentAt(argument.range[0], source), indent);
    declaration = `const ${name} = ${literal}${filter}`;
  } else {
    const items = (argument as TSESTree.ArrayExpression).elements.map((element) =>
      linesOf({ text: draft.take(element!.range), from: element!.range[0] }, draft, source),
    );
    declaration = layOutList(
      { head: `const ${name} = [`, items, tail: `]${filter}`, isLiteral: true },
      [start],
      source,
    );
  }
  const keyword = source.code.getFirstToken(statement)!;
  draft.replace(keyword.range, declaration + semicolon + lineEnd + indent + keyword.value);
  return name;
}

/** Sites are fixed apart, so each literal of a function has numbers that no other can choose. */
function nameOfLiteral(call: Node, source: Source): string {
  const literals = ownSteps(ownerOf(call), source).filter((step) => {
    const list = asSite(step, source)?.argument;
    return list?.type === "ArrayExpression" && list.elements.some((each) => each?.type === "SpreadElement");
  });
  // A list named `promises` may be renamed to `tasks`.
  const isFree = (name: string): boolean =>
    !isTaken(name, [call], source) && !(name === "tasks" && isTaken("promises", [call], source));
  for (let number = literals.indexOf(call) + 1; ; number += literals.length) {
    const name = number === 1 ? "tasks" : `tasks${number}`;
    if (isFree(name)) return name;
  }
}

/** A list that is named for its promises would mislead. */
function renameList({ id }: TSESTree.VariableDeclarator, site: Node, draft: Draft, source: Source): void {
  const { name, references } = variableOf(id, source)!;
  const renamed = name.replace(/^promise(?=s?$)/, "task").replace(/Promise(?=s?$)/, "Task");
  const places = [...new Set<Node>([id, ...references.map(({ identifier }) => identifier)])];
  const isReadLater = places.some(({ range }) => range[0] > site.range[1]);
  if (renamed === name || isReadLater || isTaken(renamed, places, source)) return;
  for (const { range } of places) draft.replace([range[0], range[0] + name.length], renamed);
}

function retypeList(variable: TSESTree.VariableDeclarator, draft: Draft, source: Source): void {
  const item = writtenItemType(variable, source);
  if (!item || "obstacle" in item || item.type === "TSAnyKeyword") return;
  const needsParentheses = item.parent!.type === "TSArrayType" && source.code.getTokenAfter(item)!.value !== ")";
  const type = `() => ${draft.take(item.range)}`;
  draft.replace(item.range, needsParentheses ? `(${type})` : type);
}

/** `const job = start(item); jobs.push(job);` becomes `jobs.push(() => start(item));`. */
function deferPushed({ value, local }: DeferredValue, copies: Copy[], draft: Draft, source: Source): void {
  const statement = pushOf(value);
  deferValue(local?.init ?? value, value, draft, source);
  if (local) draft.replace([local.parent.range[0], statement.range[0]], "");
  declareAbove(copies, local?.parent ?? statement, statement, draft, source);
}

/** A value has a local or copies only where its push is a statement. */
function pushOf(value: Node): Node {
  return value.parent!.parent!;
}

const copiesOf = cached((list: TaskList, source: Source): Map<DeferredValue, Copy[]> => {
  const used = new Set<string>();
  return new Map(list.values.map((each) => [each, nameCopies(each.copies, pushOf(each.value), used, source)]));
});

/** A copy may stand inside an inner site, or a recursive call, and has to be written before those are. */
export function stepsForCopies(fanOut: FanOut, source: Source): Step[] {
  const copies = fanOut.kind === "task-list" ? [...copiesOf(fanOut.list, source).values()].flat() : [];
  return copies.map(({ node: { range }, name }) => ({ range, write: (draft) => draft.replace(range, name) }));
}
