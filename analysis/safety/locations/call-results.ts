// Which locations may the result of a call stand for?
import type { TSESTree } from "@typescript-eslint/utils";
import { HTTP_CLIENTS, LOOK_UPS } from "../../guesses/hazards.js";
import { summarised } from "../../summaries/summarise.js";
import { membersOf } from "../../syntax/definitions.js";
import { asMethodCall, keyName, lastName, rootOf, unwrap, type Call, type Node } from "../../syntax/expressions.js";
import { cached, type Source } from "../../syntax/source.js";
import { ownSteps, returnedBy } from "../../syntax/traversal.js";
import { ancestorsInFunction, isFunction, type FunctionNode } from "../../syntax/tree.js";
import { globalMethod, parametersOf, variableOf } from "../../syntax/variables.js";
import { withinDepth } from "../call-depth.js";
import {
  argumentsOf,
  bind,
  bindingOfCall,
  bindingOfLoop,
  signatureOf,
  type Invocation,
  type Signature,
} from "./binding.js";
import {
  allocatedAt,
  ANY,
  capturedBut,
  extend,
  fetched,
  isAllocatedIn,
  locationAt,
  parameterRoot,
  type AbstractLocation,
  type Key,
  type ValueKind,
} from "./location.js";
import { asNewQuestion, pointsTo, pointsToWithin } from "./points-to.js";
import { keyOf } from "./symbolic-values.js";
import { isCollection, valueKindOf } from "./value-kinds.js";

/** What a function returns, or a constructor keeps, that was there before the call. */
interface Result extends Signature {
  /** With a `field`, the result is a new object that has the location in that field. */
  locations: { field?: string; location: AbstractLocation }[];
  valueKind?: ValueKind;
}

/** Methods that return a new collection with the entries of their receiver, and those that return one entry. */
const COPIES = /^(filter|slice|concat|flat|sort|reverse|toSorted|toReversed|values|entries|splice)$/;
const PICKS = /^(find|findLast|pop|shift|dequeue|peek)$/;

export function locationsOfCall(
  call: Call,
  path: Key[],
  source: Source,
  { isAwaited }: { isAwaited: boolean },
): AbstractLocation[] {
  const results = resultsOf(call, source);
  const made = locationAt(allocatedAt(call, source, valueKindOf(call, source) ?? results[0]?.valueKind), path);
  if (results.length > 0)
    return [...results.flatMap((result) => locationsOfResult(result, call, path, source)).map(fetched), made];

  const { method = "", receiver } = asMethodCall(call) ?? {};
  const [first] = call.arguments;
  const inside = (node: Node, ...keys: Key[]): AbstractLocation[] => pointsToWithin({ node, path: keys }, path, source);
  const builtIn = ["Object", "Array", "Promise"].map((name) => globalMethod(call, name, source)).find(Boolean);
  if (builtIn && first) {
    if (/^(freeze|seal|assign|resolve)$/.test(builtIn)) return inside(first);
    return /^(values|entries|from)$/.test(builtIn) && call.arguments.length === 1
      ? [made, ...locationsInCopy(first, path, source)]
      : [made];
  }
  // What an unseen function resolves to is taken to be new: it has fetched or opened something.
  if (isAwaited) return [made];
  if (receiver && method === "bind") return inside(receiver);
  if (receiver && COPIES.test(method)) return [made, ...locationsInCopy(receiver, path, source)];
  if (receiver && PICKS.test(method)) return inside(receiver, ANY);
  if (!LOOK_UPS.test(lastName(call.callee)) || call.arguments.some(isFunction)) return [made];
  const keys = first ? [keyOf(first, source)] : [];
  const found = receiver && /^(get|at)$/.test(method) ? inside(receiver, ...keys) : inside(call.callee, ...keys);
  const isOfLibrary = !receiver || HTTP_CLIENTS.test(lastName(receiver)) || found[0]?.root.valueKind === "package";
  return isOfLibrary && /^(get|find)$/.test(lastName(call.callee))
    ? [made]
    : found.map(receiver && isCollection(receiver, source) ? (location) => location : fetched);
}

export function locationsOfNew(node: TSESTree.NewExpression, path: Key[], source: Source): AbstractLocation[] {
  const made = locationAt(allocatedAt(node, source, valueKindOf(node, source)), path);
  const [first] = node.arguments;
  if (!first || path.length === 0) return [made];
  if (/^(Map|Set)$/.test(lastName(node.callee))) return [made, ...locationsInCopy(first, path, source)];
  return [made, ...resultsOf(node, source).flatMap((result) => locationsOfResult(result, node, path, source))];
}

function locationsInCopy(original: Node, [key, ...rest]: Key[], source: Source): AbstractLocation[] {
  return key === undefined ? [] : pointsToWithin({ node: original, path: [key] }, rest, source);
}

function locationsOfResult(result: Result, call: Invocation, path: Key[], source: Source): AbstractLocation[] {
  const binding = bindingOfCall(result, argumentsOf(call, source));
  return result.locations.flatMap(({ field, location }) => {
    if (field !== undefined && field !== path[0]) return [];
    const rest = field === undefined ? path : path.slice(1);
    return bind(extend(capturedBut(0, location), rest), binding, source);
  });
}

const resultsOf = cached(({ callee }: Invocation, source: Source): Result[] =>
  rootOf(callee).type === "Identifier" && !variableOf(rootOf(callee), source)
    ? []
    : withinDepth(returned, callee, source).filter((result) => !!result),
);

const MAX_RESULTS = 12;

const returned = summarised<Result | undefined>(undefined, (definition, source) =>
  asNewQuestion(() => {
    const fn = constructorOf(definition) ?? definition;
    if (!isFunction(fn)) return undefined;
    const locations = fn === definition ? returnedLocations(fn, source) : keptLocations(fn, source);
    const signature = signatureOf(fn, source);
    const isLasting = ({ root }: AbstractLocation): boolean =>
      root.given?.owner === signature.owner || !isAllocatedIn(root, fn, source);
    return {
      ...signature,
      locations: locations.filter(({ location }) => isLasting(location)).slice(0, MAX_RESULTS),
      valueKind: locations.find(({ field, location }) => !field && !isLasting(location))?.location.root.valueKind,
    };
  }),
);

export function constructorOf(definition: Node): FunctionNode | undefined {
  const method = definition.type.startsWith("Class")
    ? membersOf(definition).findLast((member) => member.type === "MethodDefinition" && member.kind === "constructor")
    : undefined;
  return method?.type === "MethodDefinition" && isFunction(method.value) ? method.value : undefined;
}

function returnedLocations(fn: FunctionNode, source: Source): Result["locations"] {
  return returnedBy(fn, source)
    .slice(0, MAX_RESULTS)
    .flatMap((value) => {
      const literal = unwrap(value);
      const fields =
        literal.type === "ObjectExpression" ? literal.properties.flatMap((each) => keyName(each) ?? []) : [];
      const loops = ancestorsInFunction(value).flatMap((above) => bindingOfLoop(above, source) ?? []);
      return [undefined, ...fields.slice(0, MAX_RESULTS)].flatMap((field) => {
        let locations = pointsTo(value, source, field === undefined ? [] : [field]);
        for (const loop of loops) locations = locations.flatMap((location) => bind(location, loop, source));
        return locations.map((location) => ({ field, location }));
      });
    });
}

/** `this.cache = cache` in a constructor, and TypeScript's `constructor(private cache)`. */
function keptLocations(constructor: FunctionNode, source: Source): Result["locations"] {
  const declared = parametersOf(constructor).flatMap((parameter, slot) =>
    parameter.type === "TSParameterProperty"
      ? [{ field: lastName(parameter.parameter), location: locationAt(parameterRoot(constructor, slot, source)) }]
      : [],
  );
  const assigned = ownSteps(constructor, source).flatMap((step) => {
    if (step.type !== "AssignmentExpression" || step.left.type !== "MemberExpression") return [];
    const field = step.left.object.type === "ThisExpression" && keyName(step.left);
    return field ? pointsTo(step.right, source).map((location) => ({ field, location })) : [];
  });
  return [...declared, ...assigned];
}
