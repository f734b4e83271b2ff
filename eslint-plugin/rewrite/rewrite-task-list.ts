import type { TSESTree } from "@typescript-eslint/utils";
import type { Start, TaskList } from "../analysis/fan-out/fan-out.js";
import { writtenItemType } from "../analysis/fan-out/list-type.js";
import type { Site } from "../analysis/fan-out/site.js";
import { lastName, type Node } from "../analysis/reading/expressions.js";
import type { Source } from "../analysis/reading/source.js";
import { variableOf } from "../analysis/reading/variables.js";
import { declareAbove, nameCopies } from "./copy-values.js";
import { deferCallback, deferValue } from "./defer-start.js";
import type { Draft } from "./draft.js";
import { arrowHead } from "./pending.js";
import { breaksLine, commentsIn, indentAt, styleOf } from "./file-style.js";
import { isTaken } from "./free-name.js";
import { rangeToKeep, type Arguments } from "./rewrite-mapping.js";
import { startWithComments } from "./statements.js";

/** Makes the code above a site collect functions, and gives the limiter's arguments for running them. */
export function argumentsOfTaskList(list: TaskList, site: Site, draft: Draft, source: Source): Arguments {
  for (const holder of list.holders) {
    renameHolder(holder, draft, source);
    retypeHolder(holder, draft, source);
  }
  for (const { range } of list.vars) draft.replace([range[0], range[0] + "var".length], "let");
  const names = new Set<string>();
  for (const start of list.starts) deferStart(start, names, draft, source);
  for (const mapping of list.mappings) deferCallback(mapping, draft, source);

  const range = rangeToKeep(site.argument, source);
  const task = lastName(site.argument) === "jobs" ? "job" : "task";
  const isExpanded = breaksLine(site.call.range, source);
  return {
    items: { text: draft.take(range), from: range[0] },
    callback: { text: `${arrowHead(task)}${task}${list.mayHaveGaps ? "?." : ""}()`, from: range[0] },
    comments: [
      commentsIn([site.call.range[0], range[0]], source),
      commentsIn([range[1], site.call.range[1]], source),
      [],
    ],
    isExpanded,
    hasTrailingComma:
      isExpanded && /,\s*[\])]\s*\)?$/.test(source.code.text.slice(site.call.range[1] - 80, site.call.range[1])),
    argumentsFrom: range[0],
  };
}

/** A list that is named for its promises would mislead. */
function renameHolder({ id }: TSESTree.VariableDeclarator, draft: Draft, source: Source): void {
  const { name, references } = variableOf(id, source)!;
  const renamed = name.replace(/^promises/, "tasks").replace(/Promises$/, "Tasks");
  const places = [...new Set<Node>([id, ...references.map(({ identifier }) => identifier)])];
  if (renamed === name || isTaken(renamed, places, source)) return;
  for (const { range } of places) draft.replace([range[0], range[0] + name.length], renamed);
}

function retypeHolder(holder: TSESTree.VariableDeclarator, draft: Draft, source: Source): void {
  const item = writtenItemType(holder, source);
  if (!item || "obstacle" in item || item.type === "TSAnyKeyword") return;
  const needsParentheses = item.parent!.type === "TSArrayType" && source.code.getTokenAfter(item)!.value !== ")";
  const type = `() => ${draft.take(item.range)}`;
  draft.replace(item.range, needsParentheses ? `(${type})` : type);
}

function deferStart(start: Start, names: Set<string>, draft: Draft, source: Source): void {
  const { values, statement, locals, copies } = start;
  const declarations = statement ? nameCopies(copies, statement, names, draft, source) : [];
  const named = namedValue(start);
  if (named) deferValue(named, draft, source);
  else if (locals.length > 0) deferWithLocals(start, draft, source);
  else for (const value of values) deferValue(value, draft, source);
  if (statement) declareAbove(declarations, locals[0] ?? statement, statement, draft, source);
}

/** `start(item)` in `const job = start(item); jobs.push(job);`. */
function namedValue({ values: [value], locals }: Start): Node | undefined {
  const [declarator, another] = locals.flatMap(({ declarations }) => declarations);
  if (!declarator || another || declarator.id.type !== "Identifier" || declarator.id.typeAnnotation) return undefined;
  const isPushed = value?.type === "Identifier" && value.name === declarator.id.name;
  return isPushed && !/promise$/i.test(value.name) ? declarator.init! : undefined;
}

/** The locals and the value become the body of one function. The comments around them go along. */
function deferWithLocals({ values: [value], statement, locals }: Start, draft: Draft, source: Source): void {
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
