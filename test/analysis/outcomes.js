import assert from "node:assert/strict";
import { assertOutcome, lint } from "../support/lint.js";

/** A fragment without an `export` is the body of a function whose parameters could be anything. */
export function asModule(fragment) {
  return /\bexport\b/.test(fragment) ? fragment : `export async function f(ids, rows, n, flag) {\n${fragment}\n}`;
}

/**
 * One test for each fragment, listed under its outcome. `because` is what the message of each `report` must say.
 */
export function describeOutcomes(title, fragmentsByOutcome, { name = "file.mjs", because, ...settings } = {}) {
  describe(title, () => {
    for (const [outcome, fragments] of Object.entries(fragmentsByOutcome)) {
      for (const fragment of fragments) {
        it(`${outcome}: ${fragment}`, () => {
          const code = asModule(fragment);
          assertOutcome({ outcome, name, code }, settings);
          if (because && outcome === "report") assert.match(lint(code, name, settings).messages[0].message, because);
        });
      }
    }
  });
}

/** A site over a list, with a callback that starts work. */
export const over = (list) => `await Promise.all(${list}.map((item) => get(item)));`;

/** A site over unknown input, with the given callback. */
export const each = (callback) => `await Promise.all(ids.map(${callback}));`;
