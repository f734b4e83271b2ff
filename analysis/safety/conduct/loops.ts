import type { TSESTree } from "@typescript-eslint/utils";
import { ITERATOR_NAMES } from "../../guesses/hazards.js";
import { lastName } from "../../syntax/expressions.js";
import { ownSteps } from "../../syntax/traversal.js";
import { contains, type Loop } from "../../syntax/tree.js";
import { bindingOfLoop } from "../places/binding.js";
import { isMadeIn, isWithin, parentOf } from "../places/place.js";
import { cellOf } from "../places/places-of.js";
import { placesAssigned } from "./changes.js";
import { changes, LATE, NEVER } from "./conduct.js";
import { record, recordBranches } from "./control-flow.js";
import { recordEntries } from "./reads.js";
import type { Entry, Recording } from "./recording.js";

export function recordLoop(loop: Loop, recording: Recording): void {
  const { source, exits } = recording;
  record("right" in loop ? loop.right : "init" in loop ? loop.init : null, recording);
  const { pauses } = recording;
  const { jumped } = exits;
  const start = recording.entries.length;
  exits.jumped = NEVER;
  recording.loops++;
  if ("right" in loop) recordNextEntry(loop, recording);
  else if (loop.type !== "DoWhileStatement") record(loop.test, recording);
  const skipped = isEndless(loop) || loop.type === "DoWhileStatement" ? NEVER : recording.when;
  recordBranches([loop.body], recording);
  recording.when |= exits.jumped;
  record(loop.type === "ForStatement" ? loop.update : loop.type === "DoWhileStatement" ? loop.test : null, recording);
  recording.loops--;
  const isRepeatedLate = recording.pauses > pauses && !!(recording.when & LATE);
  recording.when |= skipped;
  if (isRepeatedLate) repeatAfterPause(loop, recording.entries.slice(start), recording);
  // A jump may be to a label further out.
  exits.jumped |= jumped;
  recording.bindFrom(start, bindingOfLoop(loop, source)!);
}

function recordNextEntry(loop: TSESTree.ForOfStatement | TSESTree.ForInStatement, recording: Recording): void {
  const { source } = recording;
  const { left, right } = loop;
  const isAsynchronous = loop.type === "ForOfStatement" && loop.await;
  const reading = isAsynchronous ? "stream" : loop.type === "ForOfStatement" ? "iterate" : "read";
  recordEntries(right, right, recording, ITERATOR_NAMES.test(lastName(right)) ? "take" : reading);
  if (isAsynchronous) recording.pause();
  if (left.type !== "VariableDeclaration") recording.note("set", placesAssigned(left, source), left);
  else if (left.kind === "var") {
    const cells = source.code.getDeclaredVariables(left).map((variable) => cellOf(variable, source));
    recording.note("set", cells, left);
  }
}

function isEndless(loop: Loop): boolean {
  return "test" in loop && (loop.test === null || (loop.test.type === "Literal" && !!loop.test.value));
}

/** The rounds after the first are late. A loop that waits for no list of its own may also drain, poll or never end. */
function repeatAfterPause(loop: Loop, entries: Entry[], recording: Recording): void {
  const { source } = recording;
  const isOpenEnded = !("right" in loop) && !(loop.type === "ForStatement" && loop.update && !isEndless(loop));
  const outer = entries.filter(({ place }) => !isMadeIn(place.root, loop.body, source));
  const changed = new Set(outer.filter(changes).map(({ place }) => parentOf(place).id));
  const tests = outer.filter(({ act }) => act === "test");
  const isTested = ({ place }: Entry): boolean => tests.some((test) => isWithin(test.place, place));
  for (const entry of entries) entry.when |= LATE;
  for (const entry of outer) {
    const takes = entry.act === "take" || (entry.act === "count" && isOpenEnded && isTested(entry));
    if (takes && (isOpenEnded || entry.step === (loop as TSESTree.ForOfStatement).right)) entry.act = "drain";
  }
  const sleeps = entries.some(({ act }) => act === "delay");
  const condition = "test" in loop && loop.test;
  for (const test of isOpenEnded ? tests : []) {
    const isWatched = sleeps || (!!condition && contains(condition, test.step));
    if (isWatched && !changed.has(parentOf(test.place).id)) test.act = "poll";
  }
  const leaves = ownSteps(loop, source).some(({ type }) => /^(Break|Return|Throw)Statement$/.test(type));
  if (isEndless(loop) && !leaves) recording.sign("never-ends", loop);
}
