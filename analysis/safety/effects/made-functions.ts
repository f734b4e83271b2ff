// The effects of what is called like a function and is not written as one: a class, and the result of a call.
import type { TSESTree } from "@typescript-eslint/utils";
import { summarised } from "../../summaries/summarise.js";
import { definitionOf, functionOf } from "../../syntax/definitions.js";
import { asMethodCall, unwrap, type Call, type Node } from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";
import { returnedBy } from "../../syntax/traversal.js";
import { isFunction, ownerOf } from "../../syntax/tree.js";
import { variableOf } from "../../syntax/variables.js";
import { withinDepth } from "../call-depth.js";
import { argumentsOf, signatureOf, type Arguments, type Signature } from "../locations/binding.js";
import { constructorOf } from "../locations/call-results.js";
import {
  allocatedAt,
  isAllocatedIn,
  locationAt,
  ownerIdOf,
  parameterRoot,
  thisIn,
  withPath,
  type AbstractLocation,
  type Root,
} from "../locations/location.js";
import { withBoundArguments, withoutBind } from "./callbacks.js";
import { record } from "./control-flow.js";
import type { EffectSummary } from "./effect.js";
import { Recording } from "./recording.js";
import { effectsIn, summariesBehind } from "./summary.js";

const PASSED_ON_SLOTS = [0, 1, 2, 3];

/** `new` runs the values of the fields, and the constructor, which may be inherited. */
export function summariesOfClass(
  node: TSESTree.ClassDeclaration | TSESTree.ClassExpression,
  source: Source,
): EffectSummary[] {
  const recording = new Recording(source);
  for (const member of node.body.body)
    if (member.type === "PropertyDefinition" && !member.static) record(member.value, recording);
  const effects = effectsIn(recording, (root) => isAllocatedIn(root, node, source) && !isStatic(root.made![1], node));
  const fields = { owner: ownerIdOf(node, source), self: thisIn(source).id, effects, hazards: recording.hazards };
  const constructor = constructorOf(node) ?? node.superClass;
  return [...(effects.length > 0 ? [fields] : []), ...(constructor ? summariesBehind(constructor, source) : [])];
}

/** The class itself holds its static fields. */
function isStatic(position: number, { range, body }: TSESTree.ClassDeclaration | TSESTree.ClassExpression): boolean {
  const member = body.body.find((each) => each.range[0] <= position && position < each.range[1]);
  return position === range[0] || (!!member && "static" in member && member.static);
}

export function summariesOfResult(call: Call, source: Source): EffectSummary[] {
  if (withoutBind(call) !== call) {
    const later = PASSED_ON_SLOTS.map((slot) => locationAt(parameterRoot(call, slot, source)));
    const given = withBoundArguments(call, later);
    return summariesBehind(asMethodCall(call)!.receiver, source).map((summary) => ({
      ...filledIn(summary, summary, given, call, source),
      owner: ownerIdOf(call, source),
      self: undefined,
      rest: undefined,
    }));
  }
  // `retrying(load)` is taken to call what it wraps.
  const wrapped = call.arguments
    .slice(0, 2)
    .flatMap((each) => (each.type === "Literal" ? [] : summariesBehind(each, source)));
  // `makeHandler(state)` is the function that `makeHandler` returns, with its parameters filled in.
  const factory = withinDepth(factories, call.callee, source).find(Boolean);
  const made = factory?.made.map((each) => filledIn(each, factory.signature, argumentsOf(call, source), call, source));
  return [...wrapped, ...(made ?? [])];
}

/** The methods of an object that only this run holds, as in `lazy(rows).toArray()`, close over this run's values. */
export function summariesOfMethod(callee: Node, source: Source): EffectSummary[] {
  const summaries = summariesBehind(callee, source);
  const member = unwrap(callee);
  if (summaries.length === 0 || member.type !== "MemberExpression") return summaries;
  const call = definitionOf(member.object, source);
  const uses = variableOf(member.object, source)?.references.map(({ identifier }) => identifier) ?? [];
  if (call.type !== "CallExpression" || [call, ...uses].some((use) => ownerOf(use) !== ownerOf(member)))
    return summaries;
  const [factory, another] = withinDepth(objectFactories, call.callee, source);
  if (!factory || another) return summaries;
  const { signature, file, range } = factory;
  return summaries.map((summary) => {
    const isLocal = ({ made, given }: Root): boolean =>
      !given && made?.[0] === file && range[0] <= made[1] && made[1] < range[1];
    const effects = summary.effects.map((effect) =>
      isLocal(effect.location.root) ? { ...effect, location: movedTo(call, effect.location, source) } : effect,
    );
    return filledIn(
      { ...summary, effects },
      { ...signature, self: undefined },
      argumentsOf(call, source),
      call,
      source,
    );
  });
}

function movedTo(call: Call, location: AbstractLocation, source: Source): AbstractLocation {
  const { id, made } = allocatedAt(call, source);
  return withPath({ ...location, root: { ...location.root, id: `${id}/${location.root.id}`, made } }, location.path);
}

/** The functions that return a new object literal each time. */
const objectFactories = summarised<{ signature: Signature; file: string; range: Node["range"] } | undefined>(
  undefined,
  (fn, source) =>
    isFunction(fn) && returnedBy(fn, source).every((value) => unwrap(value).type === "ObjectExpression")
      ? { signature: signatureOf(fn, source), file: source.path, range: fn.range }
      : undefined,
);

function filledIn(
  summary: EffectSummary,
  signature: Signature,
  given: Arguments,
  call: Call,
  source: Source,
): EffectSummary {
  const recording = new Recording(source);
  const { owner, self, rest } = signature;
  recording.include({ ...summary, owner, self, rest }, given, call);
  return { ...summary, effects: effectsIn(recording, () => false) };
}

const factories = summarised<{ signature: Signature; made: EffectSummary[] } | undefined>(
  undefined,
  (definition, source) => {
    if (!isFunction(definition)) return undefined;
    const fn = returnedBy(definition, source)
      .map((value) => functionOf(value, source))
      .find(Boolean);
    return fn && { signature: signatureOf(definition, source), made: summariesBehind(fn, source) };
  },
);
