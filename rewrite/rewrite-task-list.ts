import type { TSESTree } from "@typescript-eslint/utils";
import type { FanOut, DeferredValue, TaskList } from "../analysis/fan-out/fan-out.js";
import { writtenItemType } from "../analysis/deferral/list-type.js";
import type { Site } from "../analysis/fan-out/site.js";
import { lastName, type Node } from "../analysis/syntax/expressions.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import { variableOf } from "../analysis/syntax/variables.js";
import type { Step } from "./budget/step.js";
import { declareAbove, nameCopies, useCopy, type Copy } from "./copy-values.js";
import { deferCallback, deferValue } from "./defer-start.js";
import type { Draft } from "./draft.js";
import { arrowHead, breaksLine, commentsIn, indentAt, styleOf } from "./file-style.js";
import { isTaken } from "./free-name.js";
import { rangeToKeep, type Arguments } from "./rewrite-mapping.js";
import { startWithComments } from "./statements.js";

/** Makes the code above a site collect functions, and gives the limiter's arguments for running them. */
export function argumentsOfTaskList(list: TaskList, site: Site, draft: Draft, source: Source): Arguments {
  for (const holder of list.variables) {
    renameHolder(holder, site.call, draft, source);
    retypeHolder(holder, draft, source);
  }
  for (const { range } of list.vars) draft.replace([range[0], range[0] + "var".length], "let");
  for (const start of list.starts) deferStart(start, copiesOf(list, source).get(start)!, draft, source);
  for (const mapping of list.mappings) deferCallback(mapping, draft, source);

  const range = rangeToKeep(site.argument, source);
  const task = lastName(site.argument) === "jobs" ? "job" : "task";
  const isExpanded = breaksLine(site.call.range, source);
  return {
    items: { text: draft.take(range), from: range[0] },
    callback: { text: `${arrowHead(task, source)}${task}${list.mayHaveGaps ? "?." : ""}()`, from: range[0] },
    comments: [
      commentsIn([site.call.range[0], range[0]], source),
      commentsIn([range[1], site.call.range[1]], source),
      [],
    ],
    isExpanded,
    hasTrailingComma: !!styleOf(source).trailingComma,
    argumentsFrom: range[0],
  };
}

const copiesOf = cached((list: TaskList, source: Source): Map<DeferredValue, Copy[]> => {
  const used = new Set<string>();
  const named = ({ copies, statement }: DeferredValue): Copy[] =>
    statement ? nameCopies(copies, statement, used, source) : [];
  return new Map(list.starts.map((start) => [start, named(start)]));
});

/** A copy may stand inside an inner site, or a recursive call, and has to be written before those are. */
export function stepsForCopies(fanOut: FanOut, source: Source): Step[] {
  const copies = fanOut.kind === "task-list" ? [...copiesOf(fanOut.list, source).values()].flat() : [];
  return copies.map((copy) => ({ range: copy.node.range, write: (draft) => useCopy(copy, draft, source) }));
}

/** A list that is named for its promises would mislead. */
function renameHolder({ id }: TSESTree.VariableDeclarator, site: Node, draft: Draft, source: Source): void {
  const { name, references } = variableOf(id, source)!;
  const renamed = name.replace(/^promise(?=s?$)/, "task").replace(/Promise(?=s?$)/, "Task");
  const places = [...new Set<Node>([id, ...references.map(({ identifier }) => identifier)])];
  const isReadLater = places.some(({ range }) => range[0] > site.range[1]);
  if (renamed === name || isReadLater || isTaken(renamed, places, source)) return;
  for (const { range } of places) draft.replace([range[0], range[0] + name.length], renamed);
}

function retypeHolder(holder: TSESTree.VariableDeclarator, draft: Draft, source: Source): void {
  const item = writtenItemType(holder, source);
  if (!item || "obstacle" in item || item.type === "TSAnyKeyword") return;
  const needsParentheses = item.parent!.type === "TSArrayType" && source.code.getTokenAfter(item)!.value !== ")";
  const type = `() => ${draft.take(item.range)}`;
  draft.replace(item.range, needsParentheses ? `(${type})` : type);
}

function deferStart(start: DeferredValue, copies: Copy[], draft: Draft, source: Source): void {
  const { values, statement, locals } = start;

  const named = namedValue(start);
  if (named) deferValue(named, draft, source);
  else if (locals.length > 0) deferWithLocals(start, draft, source);
  else for (const value of values) deferValue(value, draft, source);
  if (statement) declareAbove(copies, locals[0] ?? statement, statement, draft, source);
}

/** `start(item)` in `const job = start(item); jobs.push(job);`. */
function namedValue({ values: [value], locals }: DeferredValue): Node | undefined {
  const [declarator, another] = locals.flatMap(({ declarations }) => declarations);
  if (!declarator || another || declarator.id.type !== "Identifier" || declarator.id.typeAnnotation) return undefined;
  const isPushed = value?.type === "Identifier" && value.name === declarator.id.name;
  return isPushed && !/promise$/i.test(value.name) ? declarator.init! : undefined;
}

/** The locals and the value become the body of one function. The comments around them go along. */
function deferWithLocals({ values: [value], statement, locals }: DeferredValue, draft: Draft, source: Source): void {
  const { lineEnd, indentUnit, semicolon } = styleOf(source);
  const push = (statement as TSESTree.ExpressionStatement).expression as TSESTree.CallExpression;
  const start = startWithComments(locals[0]!, source);
  const indent = indentAt(start, source);
  const range = rangeToKeep(value!, source);
  const comments = [
    ...commentsIn([push.callee.range[1], range[0]], source),
    ...commentsIn([range[1], push.range[1]], source),
  ];
  const above =
    draft.take([start, push.range[0]]) + comments.map((each) => draft.take(each.range) + lineEnd + indent).join("");
  const returned = draft.reindent(draft.take(range), indentAt(range[0], source), indent);
  const body = draft.reindent(`${above}return ${returned}${semicolon}`, indent, indent + indentUnit);
  const callee = draft.take([push.range[0], push.callee.range[1]]);
  draft.replace(
    [start, push.range[1]],
    `${callee}(() => {${lineEnd}${indent}${indentUnit}${body}${lineEnd}${indent}})`,
  );
}
