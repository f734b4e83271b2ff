// The entry `headgate/trace`. Loading it starts the probe in this thread.
import { resolve } from "node:path";
import { watchFileJobs } from "./file-jobs.js";
import { followChildren, FOLDER_VARIABLE } from "./follow-children.js";
import { guarded, warnOnce } from "./guard.js";
import { Recorder } from "./recorder.js";
import { TraceFile } from "./trace-file.js";
import { watchPromises } from "./watch-promises.js";

/** Another copy of the probe may be loaded too, such as the project's own beside the command's. */
const STARTED = Symbol.for("headgate.trace");

function start(): void {
  if (STARTED in process) return;
  Object.defineProperty(process, STARTED, { value: true });
  const given = process.env[FOLDER_VARIABLE];
  if (!given) return warnOnce(`Nothing is traced, because ${FOLDER_VARIABLE} does not name a folder to write to.`);

  const folder = resolve(given);
  const recorder = new Recorder(new TraceFile(folder));
  watchFileJobs();
  watchPromises(guarded((length, result, callee) => recorder.add(length, result, callee)));
  process.on(
    "exit",
    guarded(() => recorder.finish()),
  );
  followChildren(folder);
}

guarded(start)();
