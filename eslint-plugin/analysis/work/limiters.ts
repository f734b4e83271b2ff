import {
  LIMITED_FUNCTIONS,
  LIMITER_FUNCTIONS,
  LIMITER_MAKERS,
  LIMITER_METHODS,
  LIMITER_OBJECTS,
  LIMITER_PACKAGES,
  PER_CALL_LIMITS,
  TURN_METHODS,
} from "../libraries/limiters.js";
import { annotationOf, typeName } from "../reading/annotations.js";
import { argumentsFor, definitionOf, functionOf } from "../reading/definitions.js";
import {
  asMethodCall,
  keyName,
  lastName,
  pathOf,
  rootOf,
  unwrap,
  type Call,
  type Node,
} from "../reading/expressions.js";
import { importOf, originalName, packageOf } from "../reading/imports.js";
import { following, type Source } from "../reading/source.js";
import { allSteps, returnedBy } from "../reading/traversal.js";
import { arrayIteratedBy, isFunction, ownerOf, type FunctionNode } from "../reading/tree.js";
import { asParameter, globalMethod, variableOf } from "../reading/variables.js";

export interface Limiter {
  /** Where the limiter comes into being. One that each task makes for itself limits nothing. */
  madeAt?: Node;
}

/** The limiter that a call passes through. */
export function limiterOfCall(call: Call, source: Source): Limiter | undefined {
  if (!limitsOneCall(call, source)) return limiterIn(call.callee, source) ?? limiterByName(call, source);
  // `mapLimit(items, limiter, task)`. A budget is no such limiter: each call also runs in its caller's slot.
  const limit = call.arguments[1];
  return limit && !isFunction(limit) ? limiterIn(limit, source) : undefined;
}

function limitsOneCall({ callee }: Call, source: Source): boolean {
  if (isConfigured(callee, source)) return false;
  const helper = functionOf(callee, source);
  return PER_CALL_LIMITS.test(originalName(callee, source)) || (!!helper && runsItsOwnLanes(helper, source));
}

/** A helper that waits for many tasks of its own, under whatever name. */
function runsItsOwnLanes(helper: FunctionNode, source: Source): boolean {
  return allSteps(helper, source).some((step) => /^all(Settled)?$/.test(globalMethod(step, "Promise", source) ?? ""));
}

/** The limiter that a value is, or is a part of, going by where it comes from. */
export const limiterIn: (value: Node, source: Source) => Limiter | undefined = following(
  (): Limiter | undefined => undefined,
  (wrapped: Node, source) => {
    if (
      isConfigured(wrapped, source) ||
      LIMITED_FUNCTIONS.test(lastName(wrapped)) ||
      isAnnotatedLimiter(wrapped, source)
    )
      return {};
    const node = definitionOf(wrapped, source);
    const imported = importOf(node, source);
    if (imported)
      return LIMITER_PACKAGES.has(packageOf(imported)) ||
        /^headgate\/(promise-limit|queue|async-limiter)$/.test(imported.module)
        ? {}
        : undefined;
    if (node.type === "MemberExpression") return limiterIn(node.object, source);
    if (node.type === "LogicalExpression") return limiterIn(node.right, source) && {};
    if (node.type === "CallExpression" || node.type === "NewExpression") {
      const target = node.parent.type === "AssignmentExpression" ? node.parent.left : undefined;
      const isShared = unwrap(wrapped).type === "MemberExpression" || target?.type === "MemberExpression";
      const madeAt = isShared ? undefined : ((target && variableOf(target, source)?.identifiers[0]) ?? node);
      return makesLimiter(node.callee, source) || setsConcurrency(node) ? { madeAt } : derivedLimiter(node, source);
    }
    const variable = variableOf(node, source);
    const values = variable && argumentsFor(variable, source);
    return values?.length && values.every((value) => limiterIn(value, source)) ? {} : undefined;
  },
);

/** `new Retrier(check, { concurrency: 100 })` */
function setsConcurrency(node: Node): boolean {
  const isSetting = (property: Node): boolean => /^(concurrency|maxConcurren(t|cy))$/.test(keyName(property) ?? "");
  return (
    node.type === "NewExpression" &&
    node.arguments.some((each) => each.type === "ObjectExpression" && each.properties.some(isSetting))
  );
}

function makesLimiter(callee: Node, source: Source): boolean {
  if (importOf(callee, source) && limiterIn(callee, source)) return true;
  return LIMITER_MAKERS.test(originalName(callee, source)) && !/^get/.test(lastName(callee));
}

/** `limiter.wrap(fn)`, `throttle(fn)`, and what a helper in the file returns. */
function derivedLimiter(call: Node & { callee: Node; arguments: Node[] }, source: Source): Limiter | undefined {
  const helper = functionOf(call.callee, source);
  if (helper) {
    const limiters = returnedBy(helper, source).map((value) => limiterIn(value, source));
    return limiters.length > 0 && limiters.every(Boolean)
      ? { madeAt: limiters[0]!.madeAt && ownerOf(limiters[0]!.madeAt) === helper ? call : undefined }
      : undefined;
  }
  const wraps = /^(wrap|bind|key)$/.test(lastName(call.callee)) || /throttl|throat/i.test(lastName(call.callee));
  return wraps ? limiterIn(call.callee, source) : undefined;
}

function isConfigured(node: Node, source: Source): boolean {
  const { limiters } = source.options;
  if (limiters.length === 0) return false;
  const definition = definitionOf(node, source);
  const maker = definition.type === "CallExpression" || definition.type === "NewExpression" ? definition.callee : node;
  const imported = importOf(maker, source);
  const path = `.${pathOf(node) ?? lastName(node)}.`;
  return limiters.some(
    (name) => path.includes(`.${name}.`) || [lastName(maker), imported?.name, imported?.module].includes(name),
  );
}

function isAnnotatedLimiter(node: Node, source: Source): boolean {
  const type = source.isTypeScript ? annotationOf(node, source) : undefined;
  if (type?.type !== "TSTypeReference") return false;
  const imported = type.typeName.type === "Identifier" ? importOf(type.typeName, source) : undefined;
  return imported && LIMITER_PACKAGES.has(packageOf(imported)) ? true : LIMITER_MAKERS.test(typeName(type) ?? "");
}

/** A telling name is enough only with the shape of a limiter's call: `query.limit(10)` has no task. */
function limiterByName(call: Call, source: Source): Limiter | undefined {
  const name = lastName(call.callee);
  const receiver = asMethodCall(call)?.receiver;
  const isOwn = !receiver || unwrap(receiver).type === "ThisExpression";
  const getsTask = call.arguments.some((argument) => isTask(argument, source));
  const [first] = call.arguments;
  const mayGetTask =
    isOwn && /^[_#]?limit(er)?$/.test(name) && !!first && !!pathOf(first) && !functionOf(call.callee, source);
  if (/retry/i.test(name)) return undefined;
  if (name === "runExclusive" || (LIMITER_FUNCTIONS.test(name) && (getsTask || mayGetTask)))
    return belongingTo(call.callee, source);
  if (/^acquire(Slot|Permit|Token)$/.test(name)) return {};
  if (!receiver || !LIMITER_OBJECTS.test(lastName(receiver))) return undefined;
  const waitsForTurn =
    TURN_METHODS.test(name) ||
    (name === "wait" && /sem/i.test(lastName(receiver))) ||
    /^(limiter|bottleneck)$/i.test(lastName(receiver));
  return waitsForTurn || (LIMITER_METHODS.test(name) && getsTask) ? belongingTo(call.callee, source) : undefined;
}

function isTask(argument: Node, source: Source): boolean {
  return (
    asMethodCall(argument)?.method === "bind" ||
    isFunction(definitionOf(argument, source)) ||
    /^(fn|task|thunk)$/.test(lastName(argument))
  );
}

/** A lock that each item brings with it, as in `file.mutex.runExclusive()`, is not shared between items. */
function belongingTo(callee: Node, source: Source): Limiter {
  const variable = variableOf(rootOf(callee), source);
  const parameter = variable && asParameter(variable);
  return { madeAt: parameter && arrayIteratedBy(parameter.fn) ? parameter.pattern : undefined };
}
