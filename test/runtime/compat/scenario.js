import assert from "node:assert/strict";
import { withFakeClock } from "../fake-clock.js";
import { captureProcessEvents, forAll } from "../scheduling.js";

/**
 * Plays each generated scenario with the stand-in and with its original, and compares what they log.
 * `play({ subject, input, log, clock })` sets the scenario up. Time is faked, and runs on until no timer is left.
 */
export function compareTraces(standIn, original, arbitrary, play) {
  const traceOf = (subject, input) =>
    withFakeClock(async (clock) => {
      const trace = [];
      await play({ subject, input, clock, log: (...entry) => void trace.push(structuredClone([clock.now, ...entry])) });
      await clock.advance();
      return trace;
    });
  return forAll(arbitrary, async (input) => {
    let expected;
    // Only the stand-in has to be free of unhandled rejections.
    await captureProcessEvents("unhandledRejection", async () => (expected = await traceOf(original, input)));
    assert.deepEqual(await traceOf(standIn, input), expected);
  });
}

export function logOutcome(log, label, promise) {
  promise.then(
    (value) => log("fulfilled", label, value),
    (reason) => log("rejected", label, reason),
  );
}
