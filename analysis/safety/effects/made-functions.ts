// The effects of what is called like a function and is not written as one: a class, and the result of a call.
import type { TSESTree } from "@typescript-eslint/utils";
import { summarised } from "../../summaries/summarise.js";
import { functionOf } from "../../syntax/definitions.js";
import { asMethodCall, type Call } from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";
import { returnedBy } from "../../syntax/traversal.js";
import { isFunction } from "../../syntax/tree.js";
import { withinDepth } from "../call-depth.js";
import { argumentsOf, signatureOf, type Arguments, type Signature } from "../locations/binding.js";
import { constructorOf } from "../locations/call-results.js";
import { isAllocatedIn, locationAt, ownerIdOf, parameterRoot, thisIn } from "../locations/location.js";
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
