// The effects of each function, worked out once.
import { summarised } from "../../summaries/summarise.js";
import type { Node } from "../../syntax/expressions.js";
import { locationOf, type Location } from "../../syntax/location.js";
import type { Source } from "../../syntax/source.js";
import { isFunction, type FunctionNode } from "../../syntax/tree.js";
import { withinDepth } from "../call-depth.js";
import { signatureOf } from "../locations/binding.js";
import { constructorOf } from "../locations/call-results.js";
import { capturedBut, isAllocatedIn, isWithin, locationAt, ownerIdOf, type Root } from "../locations/location.js";
import { markCaches } from "./caches.js";
import { record } from "./control-flow.js";
import { EARLY, LATE, reads, type Effect, type EffectSummary } from "./effect.js";
import { summariesOfClass, summariesOfResult } from "./made-functions.js";
import { recordParameters } from "./reads.js";
import { locate, Recording, type RecordedEffect } from "./recording.js";
import { markSetUp } from "./set-up.js";
import { recordReturn } from "./waits.js";

const MAX_READS = 300;
const MAX_OTHERS = 200;

const summaries = summarised<EffectSummary[]>([], summariesOfDefinition);
const owners = summarised<string | undefined>(undefined, (definition, source) =>
  ownerIdOf(constructorOf(definition) ?? definition, source),
);

/** The functions whose summary is being worked out. */
const unfinished = new Set<string | undefined>();

/** The effects of each function that a callee may stand for. There is none for code that is out of sight. */
export function summariesBehind(callee: Node, source: Source): EffectSummary[] {
  const found = withinDepth(summaries, callee, source);
  const known = found.flat();
  if (found.every(({ length }) => length > 0)) return known;
  const recursive = withinDepth(owners, callee, source).filter((owner) => unfinished.has(owner));
  return [...known, ...recursive.map((owner) => recursionInto(owner!, locationOf(callee, source)))];
}

function recursionInto(owner: string, at: Location): EffectSummary {
  const call: Effect = { kind: "recur", location: locationAt({ id: owner }), phase: EARLY, at, isConditional: false };
  return { owner, effects: [call], hazards: {} };
}

function summariesOfDefinition(definition: Node, source: Source): EffectSummary[] {
  if (isFunction(definition)) return [summaryOfFunction(definition, source)];
  if (definition.type === "CallExpression") return summariesOfResult(definition, source);
  const isClass = definition.type === "ClassDeclaration" || definition.type === "ClassExpression";
  return isClass ? summariesOfClass(definition, source) : [];
}

export function summaryOfFunction(fn: FunctionNode, source: Source): EffectSummary {
  const recording = new Recording(source);
  const signature = signatureOf(fn, source);
  unfinished.add(signature.owner);
  try {
    recordParameters(fn, recording);
    record(fn.body, recording);
    if (fn.body.type !== "BlockStatement") recordReturn(fn.body, recording);
  } finally {
    unfinished.delete(signature.owner);
  }
  closeRecursion(signature.owner, recording);
  // Its parameters outlive a run, and so do its own properties.
  const isOwn = (root: Root): boolean =>
    (root.given?.owner ?? root.id) !== signature.owner && isAllocatedIn(root, fn, source);
  markSetUp(recording, isOwn);
  const { hazards, afterIo } = recording;
  if (fn.async || fn.generator) delete hazards["throws-at-once"];
  return { ...signature, effects: effectsIn(recording, isOwn), hazards, waitsForIo: afterIo.includes(fn) };
}

/** A function that calls itself after a pause is a loop: all that it does, it also does late. */
function closeRecursion(owner: string, recording: Recording): void {
  const isOwnCall = ({ kind, location }: RecordedEffect): boolean => kind === "recur" && location.id === owner;
  const repeatsLate = recording.entries.some((entry) => isOwnCall(entry) && entry.phase & LATE);
  recording.entries = recording.entries.filter((entry) => !isOwnCall(entry));
  for (const entry of repeatsLate ? recording.entries : []) {
    entry.phase |= LATE;
    if (entry.kind === "take") entry.kind = "drain";
  }
}

/** What a recording does to locations that outlive it, each once. */
export function effectsIn(recording: Recording, isOwn: (root: Root) => boolean): Effect[] {
  const shared = recording.entries.filter(({ location }) => !isOwn(location.root));
  markCaches(shared, isOwn);
  const memos = shared.filter(({ kind, at }) => kind === "memo" && "type" in at);
  const distinct = new Map<string, RecordedEffect>();
  for (const entry of shared) {
    // The function that makes a memo gets the same from it whenever it runs.
    const memo = memos.find(
      ({ location, pauses }) => reads(entry) && pauses === entry.pauses && isWithin(entry.location, location),
    );
    const location = memo
      ? capturedBut(entry.location.path.length - memo.location.path.length, entry.location)
      : entry.location;
    const key = `${entry.kind} ${entry.phase} ${entry.isConditional} ${location.captured} ${location.id} ${entry.value?.id} ${!entry.setUp} ${!entry.isCached}`;
    if (!distinct.has(key)) distinct.set(key, location === entry.location ? entry : { ...entry, location });
  }
  // Where there are too many, the function's own come first.
  const entries = [...distinct.values()].sort((left, right) => Number("type" in right.at) - Number("type" in left.at));
  const isPlainRead = (entry: RecordedEffect): boolean => /^(read|test|escape|call|iterate)$/.test(entry.kind);
  return [
    ...entries.filter((entry) => !isPlainRead(entry)).slice(0, MAX_OTHERS),
    ...entries.filter(isPlainRead).slice(0, MAX_READS),
  ].map((entry) => locate(entry, recording.source));
}
