// The conduct of each function, worked out once.
import type { Node } from "../../syntax/expressions.js";
import { locationOf, type Location } from "../../syntax/location.js";
import type { Source } from "../../syntax/source.js";
import { isFunction, type FunctionNode } from "../../syntax/tree.js";
import { summarised } from "../../summaries/summarise.js";
import { inReach } from "../reach.js";
import { signatureOf } from "../places/binding.js";
import { constructorOf } from "../places/call-results.js";
import { heldBut, isMadeIn, isWithin, ownerIdOf, placeAt, type Root } from "../places/place.js";
import { EARLY, LATE, reads, type Access, type Conduct } from "./conduct.js";
import { record } from "./control-flow.js";
import { conductsOfClass, conductsOfResult } from "./made-functions.js";
import { recordParameters } from "./reads.js";
import { locate, Recording, type Entry } from "./recording.js";
import { recordReturn } from "./waits.js";

const MAX_READS = 300;
const MAX_OTHERS = 200;

const conducts = summarised<Conduct[]>([], conductsOfDefinition);
const owners = summarised<string | undefined>(undefined, (definition, source) =>
  ownerIdOf(constructorOf(definition) ?? definition, source),
);

/** The functions whose conduct is being worked out. */
const unfinished = new Set<string | undefined>();

/** The conduct of each function that a callee may stand for. There is none for code that is out of sight. */
export function conductsBehind(callee: Node, source: Source): Conduct[] {
  const found = inReach(conducts, callee, source);
  const known = found.flat();
  if (found.every(({ length }) => length > 0)) return known;
  const recursive = inReach(owners, callee, source).filter((owner) => unfinished.has(owner));
  return [...known, ...recursive.map((owner) => recursionInto(owner!, locationOf(callee, source)))];
}

function recursionInto(owner: string, at: Location): Conduct {
  const call: Access = { act: "recur", place: placeAt({ id: owner }), when: EARLY, at, isConditional: false };
  return { owner, accesses: [call], signs: {} };
}

function conductsOfDefinition(definition: Node, source: Source): Conduct[] {
  if (isFunction(definition)) return [conductOfFunction(definition, source)];
  if (definition.type === "CallExpression") return conductsOfResult(definition, source);
  const isClass = definition.type === "ClassDeclaration" || definition.type === "ClassExpression";
  return isClass ? conductsOfClass(definition, source) : [];
}

export function conductOfFunction(fn: FunctionNode, source: Source): Conduct {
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
    (root.given?.owner ?? root.id) !== signature.owner && isMadeIn(root, fn, source);
  const { signs } = recording;
  if (fn.async || fn.generator) delete signs["throws-at-once"];
  return { ...signature, accesses: accessesIn(recording, isOwn), signs };
}

/** A function that calls itself after a pause is a loop: all that it does, it also does late. */
function closeRecursion(owner: string, recording: Recording): void {
  const isOwnCall = ({ act, place }: Entry): boolean => act === "recur" && place.id === owner;
  const repeatsLate = recording.entries.some((entry) => isOwnCall(entry) && entry.when & LATE);
  recording.entries = recording.entries.filter((entry) => !isOwnCall(entry));
  for (const entry of repeatsLate ? recording.entries : []) {
    entry.when |= LATE;
    if (entry.act === "take") entry.act = "drain";
  }
}

/** What a recording does to places that outlive it, each once. */
export function accessesIn(recording: Recording, isOwn: (root: Root) => boolean): Access[] {
  const shared = recording.entries.filter(({ place }) => !isOwn(place.root));
  const memos = shared.filter(({ act, at }) => act === "memo" && "type" in at);
  const distinct = new Map<string, Entry>();
  for (const entry of shared) {
    // The function that makes a memo gets the same from it whenever it runs.
    const memo = memos.find(
      ({ place, pauses }) => reads(entry) && pauses === entry.pauses && isWithin(entry.place, place),
    );
    const place = memo ? heldBut(entry.place.path.length - memo.place.path.length, entry.place) : entry.place;
    const key = `${entry.act} ${entry.when} ${entry.isConditional} ${place.held} ${place.id} ${entry.value?.id} ${entry.isResult}`;
    if (!distinct.has(key)) distinct.set(key, { ...entry, place });
  }
  // Where there are too many, the function's own come first.
  const entries = [...distinct.values()].sort((left, right) => Number("type" in right.at) - Number("type" in left.at));
  const isPlainRead = (entry: Entry): boolean => /^(read|test|hand|call|iterate)$/.test(entry.act);
  return [
    ...entries.filter((entry) => !isPlainRead(entry)).slice(0, MAX_OTHERS),
    ...entries.filter(isPlainRead).slice(0, MAX_READS),
  ].map((entry) => locate(entry, recording.source));
}
