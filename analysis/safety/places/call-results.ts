// Which places may the result of a call stand for?
import type { TSESTree } from "@typescript-eslint/utils";
import { LOOK_UPS } from "../../guesses/hazards.js";
import { membersOf } from "../../syntax/definitions.js";
import { asMethodCall, keyName, lastName, rootOf, unwrap, type Call, type Node } from "../../syntax/expressions.js";
import { cached, type Source } from "../../syntax/source.js";
import { ownSteps, returnedBy } from "../../syntax/traversal.js";
import { ancestorsInFunction, isFunction, type FunctionNode } from "../../syntax/tree.js";
import { globalMethod, parametersOf, variableOf } from "../../syntax/variables.js";
import { summarised } from "../../summaries/summarise.js";
import { inReach } from "../reach.js";
import {
  argumentsOf,
  bind,
  bindingOfCall,
  bindingOfLoop,
  signatureOf,
  type Invocation,
  type Signature,
} from "./binding.js";
import { keyOf } from "./formulas.js";
import {
  ANY,
  extend,
  fetched,
  givenTo,
  heldBut,
  isMadeIn,
  madeAt,
  placeAt,
  type Key,
  type Place,
  type Sort,
} from "./place.js";
import { asNewQuestion, placesAt, placesOf } from "./places-of.js";
import { isCollection, sortOf } from "./sorts.js";

/** What a function returns, or a constructor keeps, that was there before the call. */
interface Result extends Signature {
  /** With a `field`, the result is a new object that has the place in that field. */
  places: { field?: string; place: Place }[];
  sort?: Sort;
}

/** Methods that return a new collection with the entries of their receiver, and those that return one entry. */
const COPIES = /^(filter|slice|concat|flat|sort|reverse|toSorted|toReversed|values|entries|splice)$/;
const PICKS = /^(find|findLast|pop|shift|dequeue|peek)$/;

export function placesOfCall(call: Call, path: Key[], source: Source, { isAwaited }: { isAwaited: boolean }): Place[] {
  const results = resultsOf(call, source);
  const made = placeAt(madeAt(call, source, sortOf(call, source) ?? results[0]?.sort), path);
  if (results.length > 0)
    return [...results.flatMap((result) => placesOfResult(result, call, path, source)).map(fetched), made];

  const { method = "", receiver } = asMethodCall(call) ?? {};
  const [first] = call.arguments;
  const inside = (node: Node, ...keys: Key[]): Place[] => placesAt({ node, path: keys }, path, source);
  const builtIn = ["Object", "Array", "Promise"].map((name) => globalMethod(call, name, source)).find(Boolean);
  if (builtIn && first) {
    if (/^(freeze|seal|assign|resolve)$/.test(builtIn)) return inside(first);
    return /^(values|entries|from)$/.test(builtIn) && call.arguments.length === 1
      ? [made, ...placesInCopy(first, path, source)]
      : [made];
  }
  // What an unseen function resolves to is taken to be new: it has fetched or opened something.
  if (isAwaited) return [made];
  if (receiver && method === "bind") return inside(receiver);
  if (receiver && COPIES.test(method)) return [made, ...placesInCopy(receiver, path, source)];
  if (receiver && PICKS.test(method)) return inside(receiver, ANY);
  if (!LOOK_UPS.test(lastName(call.callee)) || call.arguments.some(isFunction)) return [made];
  const keys = first ? [keyOf(first, source)] : [];
  const found = receiver && /^(get|at)$/.test(method) ? inside(receiver, ...keys) : inside(call.callee, ...keys);
  const isOfLibrary = !receiver || /^https?$/.test(lastName(receiver)) || found[0]?.root.sort === "package";
  return isOfLibrary && /^(get|find)$/.test(lastName(call.callee))
    ? [made]
    : found.map(receiver && isCollection(receiver, source) ? (place) => place : fetched);
}

export function placesOfNew(node: TSESTree.NewExpression, path: Key[], source: Source): Place[] {
  const made = placeAt(madeAt(node, source, sortOf(node, source)), path);
  const [first] = node.arguments;
  if (!first || path.length === 0) return [made];
  if (/^(Map|Set)$/.test(lastName(node.callee))) return [made, ...placesInCopy(first, path, source)];
  return [made, ...resultsOf(node, source).flatMap((result) => placesOfResult(result, node, path, source))];
}

function placesInCopy(original: Node, [key, ...rest]: Key[], source: Source): Place[] {
  return key === undefined ? [] : placesAt({ node: original, path: [key] }, rest, source);
}

function placesOfResult(result: Result, call: Invocation, path: Key[], source: Source): Place[] {
  const binding = bindingOfCall(result, argumentsOf(call, source));
  return result.places.flatMap(({ field, place }) => {
    if (field !== undefined && field !== path[0]) return [];
    const rest = field === undefined ? path : path.slice(1);
    return bind(extend(heldBut(0, place), rest), binding, source);
  });
}

const resultsOf = cached(({ callee }: Invocation, source: Source): Result[] =>
  rootOf(callee).type === "Identifier" && !variableOf(rootOf(callee), source)
    ? []
    : inReach(returned, callee, source).filter((result) => !!result),
);

const MAX_RESULTS = 12;

const returned = summarised<Result | undefined>(undefined, (definition, source) =>
  asNewQuestion(() => {
    const fn = constructorOf(definition) ?? definition;
    if (!isFunction(fn)) return undefined;
    const places = fn === definition ? returnedPlaces(fn, source) : keptPlaces(fn, source);
    const signature = signatureOf(fn, source);
    const isLasting = ({ root }: Place): boolean =>
      root.given?.owner === signature.owner || !isMadeIn(root, fn, source);
    return {
      ...signature,
      places: places.filter(({ place }) => isLasting(place)).slice(0, MAX_RESULTS),
      sort: places.find(({ field, place }) => !field && !isLasting(place))?.place.root.sort,
    };
  }),
);

export function constructorOf(definition: Node): FunctionNode | undefined {
  const method = definition.type.startsWith("Class")
    ? membersOf(definition).findLast((member) => member.type === "MethodDefinition" && member.kind === "constructor")
    : undefined;
  return method?.type === "MethodDefinition" && isFunction(method.value) ? method.value : undefined;
}

function returnedPlaces(fn: FunctionNode, source: Source): Result["places"] {
  return returnedBy(fn, source)
    .slice(0, MAX_RESULTS)
    .flatMap((value) => {
      const literal = unwrap(value);
      const fields =
        literal.type === "ObjectExpression" ? literal.properties.flatMap((each) => keyName(each) ?? []) : [];
      const loops = ancestorsInFunction(value).flatMap((above) => bindingOfLoop(above, source) ?? []);
      return [undefined, ...fields.slice(0, MAX_RESULTS)].flatMap((field) => {
        let places = placesOf(value, source, field === undefined ? [] : [field]);
        for (const loop of loops) places = places.flatMap((place) => bind(place, loop, source));
        return places.map((place) => ({ field, place }));
      });
    });
}

/** `this.cache = cache` in a constructor, and TypeScript's `constructor(private cache)`. */
function keptPlaces(constructor: FunctionNode, source: Source): Result["places"] {
  const declared = parametersOf(constructor).flatMap((parameter, slot) =>
    parameter.type === "TSParameterProperty"
      ? [{ field: lastName(parameter.parameter), place: placeAt(givenTo(constructor, slot, source)) }]
      : [],
  );
  const assigned = ownSteps(constructor, source).flatMap((step) => {
    if (step.type !== "AssignmentExpression" || step.left.type !== "MemberExpression") return [];
    const field = step.left.object.type === "ThisExpression" && keyName(step.left);
    return field ? placesOf(step.right, source).map((place) => ({ field, place })) : [];
  });
  return [...declared, ...assigned];
}
