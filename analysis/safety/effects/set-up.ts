// Once-only set-up: code behind a test of a location, which ends that test's use by filling the location.
import type { Node } from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";
import { allNodes } from "../../syntax/traversal.js";
import { ancestorsOf, contains, isFunction, siblingsOf } from "../../syntax/tree.js";
import { variableOf, type Variable } from "../../syntax/variables.js";
import { ANY, isAllocatedIn, isBuiltOn, isEmpty, type AbstractLocation, type Root } from "../locations/location.js";
import { isModuleLevel, pointsTo } from "../locations/points-to.js";
import { changes, reads } from "./effect.js";
import type { Recording, RecordedEffect } from "./recording.js";

/** `if (!ready) { ... }`, all that follows `if (ready) return;`, and the right of `client ??= ...`. */
interface Guarded {
  code: Node[];
  /** How many branches deeper than its test it is. */
  depth: number;
}

const WORK = new Set(["CallExpression", "NewExpression", "ImportExpression", "AwaitExpression"]);

/** Gives the changes and the listeners of a function's set-up their `setUp`. `isOwn` tells what each run has for itself. */
export function markSetUp({ entries, source }: Recording, isOwn: (root: Root) => boolean): void {
  const lasts = ({ root }: AbstractLocation): boolean => !isOwn(root);
  const candidates = entries.filter((each) => changes(each) || each.kind === "listen" || each.kind === "subscribe");
  for (const each of candidates) if (!each.setUp?.every(lasts)) each.setUp = undefined;
  const fills = candidates.filter((each) => lasts(each.location) && isFill(each));
  for (const test of fills.length > 0 ? entries.filter(reads) : []) {
    const fill = fills.find((each) => each.location.id === test.location.id && isGuarded(each, test, fills));
    if (!fill) continue;
    const code = guardedBy(test.step).find((guarded) => isIn(guarded.code, fill.step))!.code;
    if (candidates.some((each) => isIn(code, each.step) && undoes(each, fill))) continue;
    const inputs = inputsOf(code, source);
    if (!inputs?.every(lasts)) continue;
    for (const each of candidates) if (isIn(code, each.step)) each.setUp ??= [fill.location, ...inputs];
  }
}

function isFill({ kind, value, location }: RecordedEffect): boolean {
  return (kind === "set" || kind === "memo") && !!value && !isEmpty(value) && !isBuiltOn(value, location);
}

/** A guard that is cleared when the work ends only joins the calls that overlap. One that is cleared on a failure lasts. */
function undoes(change: RecordedEffect, fill: RecordedEffect): boolean {
  return change.location.id === fill.location.id && !isFill(change) && change.depth <= fill.depth;
}

/** A fill that may be skipped, as `if (failed) stop = true` is, leaves the code to run again. */
function isGuarded(fill: RecordedEffect, test: RecordedEffect, fills: RecordedEffect[]): boolean {
  return guardedBy(test.step).some(({ code, depth }) => {
    if (!isIn(code, fill.step)) return false;
    const branches = fill.depth - test.depth - depth;
    return branches <= 0 || (branches === 1 && isFilledEitherWay(fill, code, fills));
  });
}

/** `if (secure) client = connectTls(); else client = connect();` */
function isFilledEitherWay(fill: RecordedEffect, code: Node[], fills: RecordedEffect[]): boolean {
  const choice = ancestorsOf(fill.step).find((above) => above.type === "IfStatement");
  const fillsIn = (arm: Node | null): boolean =>
    !!arm &&
    fills.some(
      (each) => each.location.id === fill.location.id && each.depth === fill.depth && contains(arm, each.step),
    );
  return !!choice && isIn(code, choice) && fillsIn(choice.consequent) && fillsIn(choice.alternate);
}

function isIn(code: Node[], step: Node): boolean {
  return code.some((node) => contains(node, step));
}

function guardedBy(test: Node): Guarded[] {
  if (test.type === "AssignmentExpression") return [{ code: [test], depth: 1 }];
  const guarded: Guarded[] = [];
  for (
    let node: Node = test, above = node.parent!;
    !node.type.endsWith("Statement") && !isFunction(above);
    node = above, above = node.parent!
  ) {
    if (above.type === "LogicalExpression" && above.left === node) guarded.push({ code: [above.right], depth: 1 });
    if ((above.type !== "IfStatement" && above.type !== "ConditionalExpression") || above.test !== node) continue;
    const { consequent, alternate } = above;
    for (const branch of alternate ? [consequent, alternate] : [consequent]) guarded.push({ code: [branch], depth: 1 });
    const last = consequent.type === "BlockStatement" ? consequent.body.at(-1) : consequent;
    const rest = last?.type === "ReturnStatement" ? siblingsOf(above) : undefined;
    if (rest) guarded.push({ code: rest.slice(rest.indexOf(above) + 1), depth: 0 });
  }
  return guarded;
}

/** What the code takes from the functions around it. There is no answer where that is unknown, or it makes nothing. */
function inputsOf(code: Node[], source: Source): AbstractLocation[] | undefined {
  const nodes = code.flatMap((node) => [node, ...allNodes(node, source)]);
  if (!nodes.some(({ type }) => WORK.has(type))) return undefined;
  const inputs = new Map<Variable, AbstractLocation[]>();
  for (const node of nodes) {
    const variable = node.type === "Identifier" ? variableOf(node, source) : undefined;
    if (!variable || inputs.has(variable) || isModuleLevel(variable)) continue;
    if (!variable.identifiers.some((name) => isIn(code, name))) inputs.set(variable, pointsTo(node, source, [ANY]));
  }
  const all = [...inputs.values()];
  const isMadeThere = ({ root }: AbstractLocation): boolean => code.some((node) => isAllocatedIn(root, node, source));
  return all.every(({ length }) => length > 0) ? all.flat().filter((input) => !isMadeThere(input)) : undefined;
}
