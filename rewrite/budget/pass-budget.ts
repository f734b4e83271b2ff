// Hands the budget on, at each place where one function of a recursion mentions another.
import type { Link } from "../../analysis/nesting/links.js";
import { callOf, callTaking, methodCallOn, type Call, type Node } from "../../analysis/syntax/expressions.js";
import type { Source } from "../../analysis/syntax/source.js";
import { ancestorsInFunction } from "../../analysis/syntax/tree.js";
import { parametersOf } from "../../analysis/syntax/variables.js";
import type { Draft } from "../draft.js";
import { arrowHead, indentAt, startsLine, styleOf } from "../file-style.js";
import { broken } from "../layout/arrange.js";
import { canReflow, isUnderDirective, textOf } from "../layout/in-file.js";
import { fits, lineOf } from "../layout/lines.js";
import type { Step } from "./step.js";

/** Whether a mention can be given one more argument. */
export function canPassBudget({ at }: Link): boolean {
  return !!callOf(at) || !!callTaking(at) || /^(call|bind)$/.test(methodCallOn(at)?.method ?? "");
}

/** `twin` is the function's new name, if it has one. `plainCallbacks` may be replaced by an arrow function. */
export function passAt(
  { at, to }: Link,
  twin: string | undefined,
  budget: string,
  plainCallbacks: Set<Node>,
  source: Source,
): Step {
  const isMethod = to.parent.type === "MethodDefinition" && at.type === "MemberExpression";
  const receiver = isMethod ? source.code.getText(at.object) : undefined;
  const callee = twin === undefined ? source.code.getText(at) : [receiver, twin].filter(Boolean).join(".");
  const call = callOf(at) ?? methodCallOn(at)?.call;
  if (call) {
    const write = (draft: Draft): void => {
      draft.replace(at.range, callee);
      addArgument(call, callOf(at) ? 0 : 1, budget, draft, source);
    };
    return { range: at.range, write };
  }
  // `map` passes three arguments, and the function sees as many as it declares.
  const parameters = parametersOf(to).slice(0, 3);
  const targets = parameters.map((each) => (each.type === "AssignmentPattern" ? each.left : each));
  const names = targets.flatMap((each) => (each.type === "Identifier" && each.name !== callee ? each.name : []));
  const text =
    plainCallbacks.has(at) && names.length === parameters.length
      ? `${arrowHead(names.join(", "), source)}${callee}(${[budget, ...names].join(", ")})`
      : `${callee}.bind(${receiver ?? "undefined"}, ${budget})`;
  return { range: at.range, write: (draft) => draft.replace(at.range, text) };
}

/** Rewrites the `(` or the `,` before the place, so that no edit of an argument can collide with it. */
function addArgument(call: Call, position: number, text: string, draft: Draft, source: Source): void {
  const next = call.arguments[position];
  const before = call.arguments[position - 1] ?? call.typeArguments ?? call.callee;
  const token = source.code.getTokenAfter(before, ({ value }) => value === (position === 0 ? "(" : ","));
  if (!token || token.range[0] >= call.range[1]) return draft.replace([call.range[1] - 1, call.range[1]], `, ${text})`);
  const isOnOwnLine = next && startsLine(next.range[0], source);
  const space = position === 0 ? "" : " ";
  const added = isOnOwnLine
    ? `${styleOf(source).lineEnd}${indentAt(next.range[0], source)}${text},`
    : `${space}${text}${next ? "," : ""}${next && position === 0 ? " " : ""}`;
  draft.replace(token.range, token.value + added);
}

/** Breaks the lines that the new argument makes too long. A site's own rewrite lays out the rest. */
export function refitLines(links: Link[], source: Source): Step[] {
  const style = styleOf(source);
  const lineAround = (at: Node): Node | undefined =>
    ancestorsInFunction(at).findLast(
      ({ loc, range }) => loc.start.line === loc.end.line && startsLine(range[0], source),
    );
  return [...new Set(links.flatMap(({ at }) => lineAround(at) ?? []))].flatMap(({ range }): Step[] => {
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
