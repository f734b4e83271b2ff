// In a list of tasks, each function stands where the promise was made, and counts as called there.
import { callTaking, methodCallOn, withWrappers, asMethodCall, type Node } from "../../syntax/expressions.js";
import { asLimitedMap, runsItsItems } from "../../syntax/limited-maps.js";
import { following, type Source } from "../../syntax/source.js";
import { isFunction, ownerOf, type FunctionNode } from "../../syntax/tree.js";
import { readsOf, variableOf } from "../../syntax/variables.js";

export function isListedTask(fn: FunctionNode, source: Source): boolean {
  return fn.type === "ArrowFunctionExpression" && fn.params.length === 0 && reachesLimiter(fn, source);
}

/** Whether a task, or a list of tasks, ends up in `mapLimit(tasks, 16, (task) => task())`. */
const reachesLimiter: (value: Node, source: Source) => boolean = following(
  (): boolean => false,
  (value: Node, source) => {
    const limited = asLimitedMap(callTaking(value));
    if (limited) return limited.items === withWrappers(value) && runsItsItems(limited);
    return holdersOf(withWrappers(value), source).some((holder) => reachesLimiter(holder, source));
  },
);

function holdersOf(value: Node, source: Source): Node[] {
  const parent = value.parent!;
  const usesOf = (name: Node): Node[] => {
    const variable = variableOf(name, source);
    return variable ? readsOf(variable, source) : [];
  };
  if (/^(ArrayExpression|SpreadElement|ConditionalExpression|LogicalExpression)$/.test(parent.type)) return [parent];
  if (parent.type === "VariableDeclarator") return parent.init === value ? usesOf(parent.id) : [];
  if (isFunction(parent) || parent.type === "ReturnStatement") {
    const mapping = callTaking(isFunction(parent) ? parent : ownerOf(parent));
    return mapping ? [mapping] : [];
  }
  const step = methodCallOn(value);
  if (step) return /^(filter|flat|concat)$/.test(step.method) ? [step.call] : [];
  const addition = callTaking(value) && asMethodCall(parent);
  return addition && /^(push|unshift)$/.test(addition.method) ? usesOf(addition.receiver) : [];
}
