import type { TSESTree } from "@typescript-eslint/utils";
import { ITERATOR_NAMES } from "../../guesses/hazards.js";
import { lastName } from "../../syntax/expressions.js";
import { ownSteps } from "../../syntax/traversal.js";
import { contains, type Loop } from "../../syntax/tree.js";
import { bindingOfLoop } from "../locations/binding.js";
import { isAllocatedIn, isWithin, parentOf } from "../locations/location.js";
import { cellOf } from "../locations/points-to.js";
import { locationsAssigned } from "./changes.js";
import { record, recordBranches } from "./control-flow.js";
import { changes, LATE, NEVER } from "./effect.js";
import { recordEntries } from "./reads.js";
import type { RecordedEffect, Recording } from "./recording.js";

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
  const skipped = isEndless(loop) || loop.type === "DoWhileStatement" ? NEVER : recording.phase;
  recordBranches([loop.body], recording);
  recording.phase |= exits.jumped;
  record(loop.type === "ForStatement" ? loop.update : loop.type === "DoWhileStatement" ? loop.test : null, recording);
  recording.loops--;
  const isRepeatedLate = recording.pauses > pauses && !!(recording.phase & LATE);
  recording.phase |= skipped;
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
  if (left.type !== "VariableDeclaration") recording.note("set", locationsAssigned(left, source), left);
  else if (left.kind === "var") {
    const cells = source.code.getDeclaredVariables(left).map((variable) => cellOf(variable, source));
    recording.note("set", cells, left);
  }
}

function isEndless(loop: Loop): boolean {
  return "test" in loop && (loop.test === null || (loop.test.type === "Literal" && !!loop.test.value));
}

/** The rounds after the first are late. A loop that waits for no list of its own may also drain, poll or never end. */
function repeatAfterPause(loop: Loop, entries: RecordedEffect[], recording: Recording): void {
  const { source } = recording;
  const isOpenEnded = !("right" in loop) && !(loop.type === "ForStatement" && loop.update && !isEndless(loop));
  const outer = entries.filter(({ location }) => !isAllocatedIn(location.root, loop.body, source));
  const changed = new Set(outer.filter(changes).map(({ location }) => parentOf(location).id));
  const tests = outer.filter(({ kind }) => kind === "test");
  const isTested = ({ location }: RecordedEffect): boolean => tests.some((test) => isWithin(test.location, location));
  for (const entry of entries) entry.phase |= LATE;
  for (const entry of outer) {
    const takes = entry.kind === "take" || (entry.kind === "count" && isOpenEnded && isTested(entry));
    if (takes && (isOpenEnded || entry.step === (loop as TSESTree.ForOfStatement).right)) entry.kind = "drain";
  }
  const sleeps = entries.some(({ kind }) => kind === "delay");
  const condition = "test" in loop && loop.test;
  for (const test of isOpenEnded ? tests : []) {
    const isWatched = sleeps || (!!condition && contains(condition, test.step));
    if (isWatched && !changed.has(parentOf(test.location).id)) test.kind = "poll";
  }
  const leaves = ownSteps(loop, source).some(({ type }) => /^(Break|Return|Throw)Statement$/.test(type));
  if (isEndless(loop) && !leaves) recording.flag("never-ends", loop);
}
