import {
  LIMITED_FUNCTIONS,
  LIMITER_FUNCTIONS,
  LIMITER_MAKERS,
  LIMITER_METHODS,
  LIMITER_OBJECTS,
  LIMITER_PACKAGES,
  PER_CALL_LIMITS,
  TURN_METHODS,
} from "../guesses/limiters.js";
import { annotationOf, typeName } from "../syntax/annotations.js";
import { argumentsFor, definitionOf, functionOf } from "../syntax/definitions.js";
import {
  asMethodCall,
  callOf,
  callTaking,
  keyName,
  lastName,
  memberOn,
  pathOf,
  rootOf,
  unwrap,
  withWrappers,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import { importOf, originalName, packageOf, type Import } from "../syntax/imports.js";
import { locationOf } from "../syntax/location.js";
import { cached, following, type Source } from "../syntax/source.js";
import { ownSteps, returnedBy } from "../syntax/traversal.js";
import { ancestorsOf, isFunction, isLoop, type FunctionNode } from "../syntax/tree.js";
import { asParameter, globalMethod, loopDeclaring, readsOf, valuesOf, variableOf } from "../syntax/variables.js";
import { packageBehind, summarised } from "../summaries/summarise.js";
import { isWithin, type Limiter } from "./work.js";

/** The limiter that a call passes through. */
export function limiterOfCall(call: Call, source: Source): Limiter | undefined {
  return limiterIn(call.callee, source) ?? limiterByName(call, source);
}

/** Whether a call takes a whole list and limits it for that call alone, as `mapLimit(items, 16, task)` does. */
export function limitsOneCall({ callee, arguments: given }: Call, source: Source): boolean {
  if (given.length < 2 || isConfigured(callee, source)) return false;
  return PER_CALL_LIMITS.test(originalName(callee, source)) || importOf(callee, source)?.module === "p-map";
}

/** Whether a function makes a limiter, or runs lanes, anew in each call. */
export const limitsPerCall = cached((fn: FunctionNode, source: Source): boolean =>
  ownSteps(fn, source).some((step) => {
    if (step.type !== "CallExpression" && step.type !== "NewExpression") return false;
    if (/^all(Settled)?$/.test(globalMethod(step, "Promise", source) ?? "")) return true;
    if (step.type === "CallExpression" && limitsOneCall(step, source)) return true;
    const isKept = step.parent.type === "VariableDeclarator" || !!callOf(step) || !!memberOn(step);
    return isKept && makesLimiter(step.callee, source, importOf(step.callee, source)) && !isStoredByKey(step, source);
  }),
);

/** The limiter that a value is, or is a part of, going by where it comes from. */
export const limiterIn: (value: Node, source: Source) => Limiter | undefined = following(
  (): Limiter | undefined => undefined,
  (wrapped: Node, source) => {
    if (isConfigured(wrapped, source)) return {};
    const isCalledOne = LIMITED_FUNCTIONS.test(lastName(wrapped)) || isAnnotatedLimiter(wrapped, source);
    return limiterByOrigin(wrapped, source) ?? (isCalledOne ? limiterHeldBy(wrapped, source) : undefined);
  },
);

function limiterByOrigin(wrapped: Node, source: Source): Limiter | undefined {
  const node = definitionOf(wrapped, source);
  if (isLimiterPackage(importOf(node, source))) return {};
  switch (node.type) {
    case "AssignmentExpression":
      return limiterIn(node.right, source);
    case "LogicalExpression":
      return limiterIn(node.right, source) && {};
    case "CallExpression":
    case "NewExpression":
      return makesLimiter(node.callee, source, packageBehind(node.callee, source)) || setsConcurrency(node)
        ? ownerOfMade(node, source)
        : derivedLimiter(node, source);
    case "MemberExpression":
      return limiterIn(node.object, source) ?? limiterElsewhere(node, source);
    case "Identifier": {
      const variable = variableOf(node, source);
      // `let limit = byHost.get(host); if (!limit) limit = pLimit(2);`
      const assigned = (variable ? valuesOf(variable, source) : []).map((value) => limiterIn(value, source));
      if (assigned.length > 0) return assigned.find(Boolean);
      const values = variable && argumentsFor(variable, source);
      if (!values?.length) return limiterElsewhere(node, source);
      return values.every((value) => limiterIn(value, source)) ? limiterHeldBy(node, source) : undefined;
    }
    default:
      return undefined;
  }
}

function isLimiterPackage(from: Import | undefined): boolean {
  if (!from) return false;
  return LIMITER_PACKAGES.has(packageOf(from)) || /^headgate\/(promise-limit|queue|async-limiter)$/.test(from.module);
}

const limiterValues = summarised(false, (definition, source) => !!limiterIn(definition, source));

/** A limiter that another file exports, or keeps in an object. */
function limiterElsewhere(name: Node, source: Source): Limiter | undefined {
  const definitions = limiterValues.behind(name, source);
  const isOne = definitions.length > 0 ? definitions.every(Boolean) : isLimiterPackage(packageBehind(name, source));
  return isOne ? {} : undefined;
}

/** Whose a limiter is, going by where it is put when it is made. */
function ownerOfMade(making: Node, source: Source): Limiter {
  const { parent } = withWrappers(making);
  const target = parent?.type === "AssignmentExpression" ? parent.left : undefined;
  if (parent?.type === "PropertyDefinition") return parent.static ? {} : { heldBy: "this" };
  if (target?.type === "MemberExpression") return rootOf(target).type === "ThisExpression" ? { heldBy: "this" } : {};
  const place = (target && variableOf(target, source)?.identifiers[0]) ?? making;
  const isMadeOnce = !ancestorsOf(place).some((above) => isFunction(above) || isLoop(above));
  return isMadeOnce || isStoredByKey(making, source) ? {} : { madeAt: locationOf(place, source) };
}

/** `const limit = pLimit(2); byHost.set(host, limit);` */
function isStoredByKey(making: Node, source: Source): boolean {
  const { parent } = withWrappers(making);
  const name =
    parent?.type === "VariableDeclarator" ? parent.id : parent?.type === "AssignmentExpression" && parent.left;
  const variable = name && variableOf(name, source);
  return (variable ? readsOf(variable, source) : []).some((read) => {
    const call = callTaking(read);
    const isAssigned = read.parent?.type === "AssignmentExpression" && read.parent.right === read;
    return isAssigned || (!!call && lastName(call.callee) === "set");
  });
}

/** Whose the limiter is that a value is or holds: `this`'s, a caller's, an item's, or that of an object made here. */
export function limiterHeldBy(holder: Node, source: Source): Limiter {
  const root = rootOf(holder);
  const made = definitionOf(root, source);
  if (made.type === "NewExpression" || made.type === "CallExpression") {
    const isFresh = made.type === "NewExpression" || /^(create|make|new)[A-Z]/.test(lastName(made.callee));
    const isGivenOne = made.arguments.some((argument) => limiterIn(argument, source));
    return limiterByOrigin(made, source) ?? (isFresh && !isGivenOne ? { madeAt: locationOf(made, source) } : {});
  }
  if (unwrap(holder).type === "ThisExpression") return { heldBy: "this" };
  const variable = variableOf(made, source);
  const isBrought = variable && (asParameter(variable) || loopDeclaring(variable));
  return isBrought ? { madeAt: locationOf(variable.identifiers[0]!, source) } : {};
}

/** `new Retrier(check, { concurrency: 100 })` */
function setsConcurrency(node: Node): boolean {
  const isSetting = (property: Node): boolean => /^(concurrency|maxConcurren(t|cy))$/.test(keyName(property) ?? "");
  return (
    node.type === "NewExpression" &&
    node.arguments.some((each) => each.type === "ObjectExpression" && each.properties.some(isSetting))
  );
}

function makesLimiter(callee: Node, source: Source, from: Import | undefined): boolean {
  if (isLimiterPackage(from)) return true;
  return LIMITER_MAKERS.test(originalName(callee, source)) && !/^get/.test(lastName(callee));
}

/** Whether a function returns a limiter, and whether that is a new one each time. */
const returnedLimiters = summarised<"new" | "shared" | undefined>(undefined, (fn, source) => {
  if (!isFunction(fn)) return undefined;
  const limiters = returnedBy(fn, source).map((value) => limiterIn(value, source));
  if (limiters.length === 0 || !limiters.every(Boolean)) return undefined;
  return limiters.some((limiter) => isWithin(limiter!.madeAt, fn.body, source)) ? "new" : "shared";
});

/** `limiter.wrap(fn)`, `throttle(fn)`, and what a helper returns. */
function derivedLimiter(call: Node & { callee: Node }, source: Source): Limiter | undefined {
  const returned = returnedLimiters.behind(call.callee, source);
  if (returned.length > 0 && returned.every(Boolean)) return returned.includes("new") ? ownerOfMade(call, source) : {};
  const name = lastName(call.callee.type === "CallExpression" ? call.callee.callee : call.callee);
  const wraps = /^(wrap|bind|key)$/.test(name) || /throttl|throat/i.test(name);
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
    return limiterHeldBy(call.callee, source);
  if (/^acquire(Slot|Permit|Token)$/.test(name)) return {};
  if (!receiver || !LIMITER_OBJECTS.test(lastName(receiver))) return undefined;
  const waitsForTurn =
    TURN_METHODS.test(name) ||
    (name === "wait" && /sem/i.test(lastName(receiver))) ||
    /^(limiter|bottleneck)$/i.test(lastName(receiver));
  return waitsForTurn || (LIMITER_METHODS.test(name) && getsTask) ? limiterHeldBy(call.callee, source) : undefined;
}

function isTask(argument: Node, source: Source): boolean {
  return (
    asMethodCall(argument)?.method === "bind" ||
    isFunction(definitionOf(argument, source)) ||
    /^(fn|task|thunk)$/.test(lastName(argument))
  );
}
