import assert from "node:assert/strict";
import Limiter from "../../../runtime/compat/async-limiter.js";
import directly from "../../../runtime/compat/directly.js";
import Queue from "../../../runtime/compat/queue.js";
import { flush } from "../scheduling.js";

/** The names that a subclass could collide with, less those of the host's own classes. */
function namesOn(object) {
  if (object === Object.prototype || object === EventTarget.prototype) return [];
  const own = Object.getOwnPropertyNames(object).filter((name) => name !== "constructor");
  return [...own, ...namesOn(Object.getPrototypeOf(object))].sort();
}

const PUBLIC_NAMES = [
  ["async-limiter", () => new Limiter(), "concurrency jobs length onDone pending push splice unshift"],
  ["a run of directly", () => new directly(1, []), "run terminate"],
  ["directly.Queue", () => new directly.Queue(), "attachDirectlyInstance length push shift"],
  [
    "queue",
    () => new Queue(),
    `addEventListener addListener autostart concurrency emit end eventNames indexOf jobs lastIndexOf length
     listenerCount listeners off on once pending pop prependListener prependOnceListener push removeAllListeners
     removeListener results reverse running setMaxListeners shift slice splice start stop timeout unshift`,
  ],
];

describe("a stand-in's subclass", () => {
  for (const [name, create, expected] of PUBLIC_NAMES) {
    it(`sees only the public members of ${name}`, () => assert.deepEqual(namesOn(create()), expected.split(/\s+/)));
  }

  it("may use any other name", async () => {
    const ran = [];
    for (const Base of [Queue, Limiter]) {
      class Uploads extends Base {
        waiting = "mine";
        fill = assert.fail;
        dispatch = assert.fail;
      }
      const uploads = new Uploads({ concurrency: 1, autostart: true });
      uploads.push(...[1, 2].map((item) => (done) => done(void ran.push(item))));
      await flush();
      assert.equal(uploads.waiting, "mine");
    }
    assert.deepEqual(ran, [1, 2, 1, 2]);
  });
});
