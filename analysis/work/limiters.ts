// Does a call pass through a limiter, and whose is it? An entry or a definition decides, and a name comes last.
import {
  isNamedAsConcurrency,
  isNamedAsFactory,
  isNamedAsLimited,
  isNamedAsLimiterCall,
  isNamedAsLimitingOneCall,
  isNamedAsMaker,
  isNamedAsTask,
  isNamedAsWrapping,
} from "../guesses/limiters.js";
import { entryBehind, hasTrait } from "../packages/known-calls.js";
import { RESULT } from "../summaries/meaning.js";
import { isDefinedInSight, originOf } from "../summaries/origin.js";
import { summarised } from "../summaries/summarise.js";
import { annotationOf, itemType, typeName } from "../syntax/annotations.js";
import { definitionOf } from "../syntax/definitions.js";
import {
  asMethodCall,
  callTaking,
  keyName,
  lastName,
  pathOf,
  rootOf,
  unwrap,
  withWrappers,
  type Call,
  type Node,
} from "../syntax/expressions.js";
import { importOf, originalName } from "../syntax/imports.js";
import { locationOf } from "../syntax/location.js";
import { following, type Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { ancestorsOf, isFunction, isLoop } from "../syntax/tree.js";
import { asParameter, isGlobal, loopDeclaring, readsOf, valuesOf, variableOf } from "../syntax/variables.js";
import { canDelayCallers } from "./own-semaphore.js";
import { isWithin, type Limiter } from "./work.js";

/** The limiter that a call passes through. */
export function limiterOfCall(call: Call, source: Source): Limiter | undefined {
  return limiterIn(call.callee, source) ?? limiterByName(call, source);
}

/** Whether a call takes a whole list and limits it for that call alone, as `mapLimit(items, 16, task)` does. */
export function limitsOneCall({ callee, arguments: given }: Call, source: Source): boolean {
  if (given.length < 2 || isConfigured(callee, source)) return false;
  if (hasTrait(callee, "limitsOneCall", source)) return true;
  return isNamedAsLimitingOneCall(originalName(callee, source)) && isOpenToGuess(callee, source);
}

/** A name counts only where no entry answers, and no definition shows that it cannot be a limiter. */
function isOpenToGuess(value: Node, source: Source): boolean {
  if (isDefinedInSight(value, source)) return canDelayCallers.behind(value, source).includes(true);
  return !entryBehind(value, source);
}

/** Whether a value is at most so many calls away from a package that limits. What a limited task returns is further. */
function isFromLimiterPackage(value: Node, mostCalls: number, source: Source): boolean {
  if (!hasTrait(value, "limits", source)) return false;
  return originOf(value, source)!.path.filter((step) => step === RESULT).length <= mostCalls;
}

/** The limiter that a value is, or is a part of, going by where it comes from. */
export const limiterIn: (value: Node, source: Source) => Limiter | undefined = following(
  (): Limiter | undefined => undefined,
  (wrapped: Node, source) => {
    if (isConfigured(wrapped, source)) return {};
    const limiter = limiterByDefinition(wrapped, source);
    if (limiter) return limiter;
    const isOne = isFromLimiterPackage(wrapped, 1, source) || isNamedAsLimiter(wrapped, source);
    return isOne ? limiterHeldBy(wrapped, source) : undefined;
  },
);

function limiterByDefinition(wrapped: Node, source: Source): Limiter | undefined {
  const node = definitionOf(wrapped, source);
  switch (node.type) {
    case "AssignmentExpression":
      return limiterIn(node.right, source);
    case "LogicalExpression":
      return limiterIn(node.right, source) && {};
    case "CallExpression":
    case "NewExpression":
      return makesLimiter(node.callee, source) || setsConcurrency(node)
        ? ownerOfMade(node, source)
        : derivedLimiter(node, source);
    case "MemberExpression":
      return limiterIn(node.object, source) ?? limiterElsewhere(node, source);
    case "Identifier": {
      const variable = variableOf(node, source);
      // `let limit = byHost.get(host); if (!limit) limit = pLimit(2);`
      const assigned = (variable ? valuesOf(variable, source) : []).map((value) => limiterIn(value, source));
      return assigned.length > 0 ? assigned.find(Boolean) : limiterElsewhere(node, source);
    }
    default:
      return undefined;
  }
}

const limiterValues = summarised(false, (definition, source) => !!limiterIn(definition, source));

/** A limiter that another file exports, or keeps in an object. */
function limiterElsewhere(name: Node, source: Source): Limiter | undefined {
  const definitions = limiterValues.behind(name, source);
  return definitions.length > 0 && definitions.every(Boolean) ? {} : undefined;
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
    const isFresh = made.type === "NewExpression" || isNamedAsFactory(lastName(made.callee));
    const isGivenOne = made.arguments.some((argument) => limiterIn(argument, source));
    return limiterByDefinition(made, source) ?? (isFresh && !isGivenOne ? { madeAt: locationOf(made, source) } : {});
  }
  if (unwrap(holder).type === "ThisExpression") return { heldBy: "this" };
  const variable = variableOf(made, source);
  const isBrought = variable && (asParameter(variable) || loopDeclaring(variable));
  return isBrought ? { madeAt: locationOf(variable.identifiers[0]!, source) } : {};
}

/** `new Retrier(check, { concurrency: 100 })` */
function setsConcurrency(node: Node): boolean {
  const isSetting = (property: Node): boolean => isNamedAsConcurrency(keyName(property) ?? "");
  return (
    node.type === "NewExpression" &&
    node.arguments.some((each) => each.type === "ObjectExpression" && each.properties.some(isSetting))
  );
}

function makesLimiter(callee: Node, source: Source): boolean {
  if (isFromLimiterPackage(callee, 0, source)) return true;
  return isNamedAsMaker(originalName(callee, source)) && isOpenToGuess(callee, source);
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
  return isNamedAsWrapping(name) ? limiterIn(call.callee, source) : undefined;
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

/** By its own name, or by its type's. */
function isNamedAsLimiter(value: Node, source: Source): boolean {
  const type = source.isTypeScript ? annotationOf(value, source) : undefined;
  const isNamed = isNamedAsLimited(lastName(value)) || (!!type && isNamedAsMaker(typeName(type) ?? ""));
  return isNamed && isOpenToGuess(value, source);
}

function limiterByName(call: Call, source: Source): Limiter | undefined {
  const receiver = asMethodCall(call)?.receiver;
  const holder = receiver && unwrap(receiver).type !== "ThisExpression" ? lastName(receiver) : undefined;
  const [first] = call.arguments;
  const given = call.arguments.some((each) => isTask(each, source))
    ? "task"
    : first && pathOf(first)
      ? "name"
      : "other";
  if (!isNamedAsLimiterCall(holder, lastName(call.callee), given)) return undefined;
  const isRefuted = !isOpenToGuess(call.callee, source) || (receiver && isCollection(receiver, source));
  return isRefuted ? undefined : limiterHeldBy(call.callee, source);
}

function isTask(argument: Node, source: Source): boolean {
  const isBound = asMethodCall(argument)?.method === "bind";
  return isBound || isFunction(definitionOf(argument, source)) || isNamedAsTask(lastName(argument));
}

const collections = summarised(false, (definition, source) =>
  definition.type === "NewExpression"
    ? isGlobal(definition.callee, "Set", source)
    : definition.type === "ArrayExpression",
);

/** An array or a set runs nothing that it is given. */
function isCollection(value: Node, source: Source): boolean {
  const type = source.isTypeScript ? annotationOf(value, source) : undefined;
  return (!!type && !!itemType(type, source)) || collections.behind(value, source).includes(true);
}
