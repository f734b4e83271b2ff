import { parentPort } from "node:worker_threads";
import { planFix } from "../../engine/delivery/plan-fix.js";
import { sourceFilesUnder } from "../../project/source-files.js";
import { check } from "../../engine/engine.js";
import type { Source } from "../../engine/vocabulary.js";

const operations = {
  check: (source: Source) => check(source),
  planFix,
  listSourceFiles: (folder: string) => [...sourceFilesUnder(folder)],
};

export type Operations = typeof operations;
export type Reply = { result: unknown } | { error: unknown };

// One reply for each request, in order.
parentPort?.on("message", ({ name, args }: { name: keyof Operations; args: never[] }) => {
  try {
    const operation: (...args: never[]) => unknown = operations[name];
    parentPort?.postMessage({ result: operation(...args) } satisfies Reply);
  } catch (error) {
    parentPort?.postMessage({ error } satisfies Reply);
  }
});
