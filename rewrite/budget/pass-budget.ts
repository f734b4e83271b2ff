// Hands the budget on, at each place where one function of a recursion mentions another.
import { nameOf, type CallEdge } from "../../analysis/nesting/call-graph.js";
import { asMethodCall, callOf, callTaking, type Call, type Node } from "../../analysis/syntax/expressions.js";
import type { Source } from "../../analysis/syntax/source.js";
import { ancestorsInFunction, type FunctionNode } from "../../analysis/syntax/tree.js";
import { globalMethod, parametersOf } from "../../analysis/syntax/variables.js";
import type { Draft } from "../draft.js";
import { arrowHead, indentAt, startsLine, styleOf } from "../file-style.js";
import { broken } from "../layout/arrange.js";
import { canReflow, isUnderDirective, textOf } from "../layout/in-file.js";
import { fits, lineOf } from "../layout/lines.js";
import type { Step } from "./step.js";

/** Whether a mention can be given one more argument: it is a call, or `Promise.all(items.map(walk))`. */
export function canPassBudget({ at, to }: CallEdge, source: Source): boolean {
  if (callOf(at)) return true;
  const map = callTaking(at);
  const all = map?.arguments.length === 1 && asMethodCall(map)?.method === "map" ? callTaking(map) : undefined;
  return !!all && !!globalMethod(all, "Promise", source) && !namesFromMap(to).includes(undefined);
}

/** `map` passes three arguments, and the function sees as many as it declares. */
function namesFromMap(fn: FunctionNode): (string | undefined)[] {
  const targets = parametersOf(fn).map((each) => (each.type === "AssignmentPattern" ? each.left : each));
  return targets
    .slice(0, 3)
    .map((each) => (each.type === "Identifier" && each.name !== nameOf(fn) ? each.name : undefined));
}

/** `twin` is the function's new name, if it has one. */
export function passAt({ at, to }: CallEdge, twin: string | undefined, budget: string, source: Source): Step {
  const callee = twin ?? source.code.getText(at);
  const call = callOf(at);
  const names = namesFromMap(to);
  const write = (draft: Draft): void => {
    const callback = `${arrowHead(names.join(", "), source)}${callee}(${[budget, ...names].join(", ")})`;
    draft.replace(at.range, call ? callee : callback);
    if (call) addFirstArgument(call, budget, draft, source);
  };
  return { range: at.range, write };
}

/** Rewrites the `(`, so that no edit of an argument can collide with it. */
function addFirstArgument(call: Call, text: string, draft: Draft, source: Source): void {
  const [next] = call.arguments;
  const { range } = source.code.getTokenAfter(call.typeArguments ?? call.callee, ({ value }) => value === "(")!;
  if (next && startsLine(next.range[0], source))
    draft.replace(range, `(${styleOf(source).lineEnd}${indentAt(next.range[0], source)}${text},`);
  else draft.replace(range, next ? `(${text}, ` : `(${text}`);
}

/** Breaks the lines that the new argument makes too long. A site's own rewrite lays out the rest. */
export function refitLines(edges: CallEdge[], source: Source): Step[] {
  const style = styleOf(source);
  const lineAround = (at: Node): Node | undefined =>
    ancestorsInFunction(at).findLast(
      ({ loc, range }) => loc.start.line === loc.end.line && startsLine(range[0], source),
    );
  return [...new Set(edges.flatMap(({ at }) => lineAround(at) ?? []))].flatMap(({ range }): Step[] => {
    const [indent, old] = [indentAt(range[0], source), source.code.text.slice(...range)];
    // Code that waits is no part of a list that another edit takes apart.
    const isPlain =
      /^(return|await|(const|let) [^=]*= await)\b/.test(old) && !/\ball(Settled)?\b/.test(old) && canReflow(old);
    if (!isPlain || !fits(indent, old, style) || isUnderDirective(range[0], source)) return [];
    const comma = source.code.text[range[1]] === "," ? "," : "";
    const write = (draft: Draft): void => {
      const text = textOf(broken(lineOf(indent, draft.take(range) + comma, style), style), source);
      draft.replace(range, text.slice(0, text.length - comma.length));
    };
    return [{ range, write }];
  });
}
