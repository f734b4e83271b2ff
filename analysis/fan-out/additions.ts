// Lists of promises that are built up one step at a time.
import { allCallsOf } from "../syntax/definitions.js";
import { memberOn, methodCallOn, type Call, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { isFunction, ownerOf } from "../syntax/tree.js";
import { repeatersOf } from "./repeaters.js";
import { assignedValue, parametersOf, readsOf, variableOf, type Variable } from "../syntax/variables.js";
import { producersOf, type Producer } from "./fan-out.js";
import { findFanOut } from "./find-fan-out.js";

interface Addition {
  call: Node;
  values: Node[];
}

/** What is added to the list in a variable after its declaration. */
export function producersAddedTo(list: Variable, declarator: Node, source: Source): Producer[] {
  return readsOf(list, source).flatMap((read) => {
    const copy = longerCopyOf(read);
    const target = copy?.call.parent?.type === "AssignmentExpression" ? copy.call.parent.left : undefined;
    const addition = target && variableOf(target, source) === list ? copy : additionTo(read);
    return addition ? producersIn(addition, repeatersOfPush(read, declarator, source), source) : [];
  });
}

/** What the callback of `items.reduce((list, item) => ..., [])` adds to its list. */
export function producersReducedBy(reduce: Call, source: Source): Producer[] {
  const [callback] = reduce.arguments;
  const accumulator = isFunction(callback) ? parametersOf(callback)[0] : undefined;
  const list = accumulator && variableOf(accumulator, source);
  return (list ? readsOf(list, source) : []).flatMap((read) => {
    const addition = additionTo(read) ?? longerCopyOf(read);
    return addition ? producersIn(addition, repeatersOf(read, reduce), source) : [];
  });
}

function producersIn({ call, values }: Addition, repeaters: Node[] | undefined, source: Source): Producer[] {
  if (!repeaters) return [];
  return values.flatMap((value): Producer[] => {
    if (value.type !== "SpreadElement") return [{ kind: "push", call, value, repeaters }];
    const inner = producersOf(findFanOut(value.argument, source));
    return inner.map((each) => ({ ...each, repeaters: [...(each.repeaters ?? []), ...repeaters] }));
  });
}

/** The loops that repeat a push, also where it stands in a helper that a loop calls. */
function repeatersOfPush(push: Node, declarator: Node, source: Source): Node[] | undefined {
  const helper = ownerOf(push);
  const direct = repeatersOf(push, declarator);
  if (direct || !isFunction(helper)) return direct;
  const around = allCallsOf(helper, source)
    ?.map((call) => repeatersOf(call, declarator))
    .find((loops) => loops?.length);
  const loops = [...repeatersOf(push, helper.body)!, ...(around ?? [])];
  return loops.length > 0 ? loops : undefined;
}

/** `list.push(...values)` or `list[index] = value`, given `list`. */
export function additionTo(list: Node): Addition | undefined {
  const { call, method } = methodCallOn(list) ?? {};
  if (call && method === "set") return { call, values: call.arguments.slice(1) };
  if (call) return /^(push|unshift|add)$/.test(method!) ? { call, values: call.arguments } : undefined;
  const slot = memberOn(list);
  const value = slot?.computed && assignedValue(slot);
  return value ? { call: slot.parent, values: [value] } : undefined;
}

/** `list.concat(value)` or `[...list, value]`, given `list`. */
function longerCopyOf(list: Node): Addition | undefined {
  const concat = methodCallOn(list);
  if (concat?.method === "concat") return { call: concat.call, values: concat.call.arguments };
  const spread = list.parent;
  if (spread?.type !== "SpreadElement" || spread.parent.type !== "ArrayExpression") return undefined;
  const values = spread.parent.elements.filter((element) => !!element).filter((element) => element !== spread);
  return { call: spread.parent, values };
}
