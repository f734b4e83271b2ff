// Which resources does a task take? The answer may lie many files away, so it is asked only of calls that are reported.
import { additionTo } from "../fan-out/additions.js";
import type { Producer } from "../fan-out/fan-out.js";
import { hasTrait } from "../packages/known-calls.js";
import { nodeOf, type NodeAddress } from "../summaries/meaning.js";
import { summaryIn } from "../summaries/other-files.js";
import { methodsIn, standInsFor, type StandIns } from "../summaries/stand-ins.js";
import { summarised } from "../summaries/summarise.js";
import { definitionOf, functionOf } from "../syntax/definitions.js";
import { alternativesOf, asMethodCall, PROMISE_HANDLERS, unwrap, type Call, type Node } from "../syntax/expressions.js";
import { importOf } from "../syntax/imports.js";
import { following, type Source } from "../syntax/source.js";
import { ownSteps, returnedBy } from "../syntax/traversal.js";
import { isFunction, ownerOf, type FunctionNode } from "../syntax/tree.js";
import { globalMethod, isDeclaredIn, parametersOf, readsOf, valuesOf, variableOf } from "../syntax/variables.js";
import { isListener, isListMethod } from "./no-work.js";
import { guessedUse, tracedUse, usesOfImport, type ResourceUse } from "./resource-use.js";
import { awaitedIn } from "./started-work.js";

/** What the tasks are seen to take, the scarcest first. */
export function resourcesOf(producers: Producer[], source: Source): ResourceUse[] {
  return usesOfAll(producers, (producer) =>
    producer.kind === "push" ? usesOfValue(producer.value, source) : usesOfCallee(producer.callback, source),
  );
}

const isScarce = ({ resource }: ResourceUse): boolean => resource === "query" || resource === "process";

/** One use of each resource, and a traced one where there is a choice. */
function usesOfAll<Part>(parts: Part[], usesOf: (part: Part) => ResourceUse[]): ResourceUse[] {
  return parts
    .flatMap((part) => usesOf(part))
    .sort((a, b) => Number(isScarce(b)) - Number(isScarce(a)) || Number(a.isGuessed) - Number(b.isGuessed))
    .filter((use, index, uses) => uses.findIndex(({ resource }) => resource === use.resource) === index);
}

/** The uses behind a value that is waited for. */
export const usesOfValue: (value: Node, source: Source) => ResourceUse[] = following(
  (): ResourceUse[] => [],
  (value: Node, source) => {
    const node = unwrap(value);
    if (node.type === "CallExpression") return usesOfCall(node, source);
    if (node.type === "TaggedTemplateExpression") return usesOfCallee(node.tag, source, node);
    if (node.type === "ImportExpression") return usesOfImport(node, source);
    if (node.type === "NewExpression")
      return usesOfAll(node.arguments.slice(0, 1), (each) => usesOfGiven(each, source));
    return usesOfAll(partsOf(node, source), (part) => usesOfValue(part, source));
  },
);

/** Where a value's promises come from. Those that started outside its function are not that function's work. */
function partsOf(node: Node, source: Source): Node[] {
  switch (node.type) {
    case "Identifier": {
      const variable = variableOf(node, source);
      if (!variable || !isDeclaredIn(variable, ownerOf(node))) return [];
      const added = readsOf(variable, source).flatMap((read) => additionTo(read)?.values ?? []);
      return [...valuesOf(variable, source), ...added];
    }
    case "ArrayExpression":
      return node.elements.filter((element) => !!element);
    case "ObjectExpression":
      return node.properties.flatMap((property) => (property.type === "Property" ? [property.value] : []));
    case "SpreadElement":
      return [node.argument];
    case "AssignmentExpression":
      return [node.right];
    default:
      return alternativesOf(node) ?? [];
  }
}

function usesOfCall(call: Call, source: Source): ResourceUse[] {
  const methodCall = asMethodCall(call);
  const { method = "", receiver } = methodCall ?? {};
  if (globalMethod(call, "Promise", source)) return usesOfAll(call.arguments, (each) => usesOfValue(each, source));
  if (method === "call" || method === "apply") return usesOfCallee(receiver!, source, call);
  if (PROMISE_HANDLERS.has(method) || method === "map" || method === "flatMap") {
    const callbacks = method === "catch" ? [] : call.arguments.slice(0, 1);
    return usesOfAll([receiver!, ...callbacks], (each) =>
      (each === receiver ? usesOfValue : usesOfCallee)(each, source),
    );
  }
  // Fetched rows come from their client's package too, but `rows.find(…)` and `rows.keys()` ask it nothing.
  const isListing = call.arguments.length === 0 && ["keys", "values", "entries"].includes(method);
  if (methodCall && (isListing || isListMethod(methodCall, source))) return usesOfValue(receiver!, source);
  const uses = usesOfAll([call.callee, ...call.arguments], (each) =>
    each === call.callee ? usesOfCallee(each, source, call) : usesOfGiven(each, source),
  );
  // `track(upload(file))` and `load(id).timeout(ms)` hand on the work of another call.
  const inner = [receiver ?? call.callee, ...call.arguments].filter((each) => unwrap(each).type === "CallExpression");
  return uses.length > 0 ? uses : usesOfAll(inner, (each) => usesOfValue(each, source));
}

/** A function that is handed to a retry, a transaction or a promise is taken to run. */
function usesOfGiven(argument: Node, source: Source): ResourceUse[] {
  const fn = functionOf(argument, source);
  return fn ? definitions.of(fn, source) : [];
}

function usesOfCallee(callee: Node, source: Source, at = callee): ResourceUse[] {
  const use = tracedUse(callee, at, source);
  if (use) return [use];
  const seen = usesOfAll(definitions.behind(callee, source), (uses) => uses);
  if (seen.length > 0) return seen;
  const named = definitionOf(callee, source);
  const standIns = standInsFor(named, source);
  const isImplemented = standIns && !standIns.isGuessed;
  const guess = !isImplemented && (guessedUse(callee, at, source) ?? guessedUse(named, at, source));
  if (guess) return [guess];
  return standIns ? usesOfStandIns(standIns, source) : [];
}

/** The first that takes anything speaks for all: the others are mostly fakes, or the same for another database. */
function usesOfStandIns(standIns: StandIns, source: Source): ResourceUse[] {
  for (const file of standIns.files) {
    const uses = usesOfAll(methodsIn(file, standIns.method, source), (method) =>
      file === source.path ? usesAt(method, source) : summaryIn(method, usesAt, [], source),
    );
    if (uses.length > 0) return uses.map((use) => ({ ...use, isGuessed: use.isGuessed || standIns.isGuessed }));
  }
  return [];
}

function usesAt(address: NodeAddress, source: Source): ResourceUse[] {
  const node = nodeOf(address, source);
  return node ? definitions.of(node, source) : [];
}

/** What a call of a definition takes. What `memoize(load)` makes takes what `load` does. */
const definitions = summarised<ResourceUse[]>([], (definition, source): ResourceUse[] => {
  if (definition.type === "CallExpression")
    return usesOfAll(definition.arguments.slice(0, 1), (wrapped) => usesOfCallee(wrapped, source));
  if (!isFunction(definition)) return usesOfAll(alternativesOf(definition) ?? [], (each) => usesOfCallee(each, source));
  const waitedFor = [...awaitedIn(definition, source), ...returnedBy(definition, source)];
  return usesOfAll([...waitedFor, ...callsWithoutPromise(definition, source)], (value) => usesOfValue(value, source));
});

/** The calls that report to a callback, a stream or a child process. */
function callsWithoutPromise(fn: FunctionNode, source: Source): Node[] {
  const parameters = parametersOf(fn).slice(-2);
  const isCallback = (argument: Node): boolean =>
    isFunction(argument) ||
    (!fn.async && parameters.includes(variableOf(argument, source)?.identifiers[0] ?? argument));
  return ownSteps(fn, source).filter((step) => {
    if (step.type !== "CallExpression" || isListener(step)) return false;
    if (importOf(step.callee, source) && hasTrait(step.callee, "takesCallback", source)) return true;
    const last = step.arguments.at(-1);
    return step.parent.type === "ExpressionStatement" && !!last && isCallback(last);
  });
}
