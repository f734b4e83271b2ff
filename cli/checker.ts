// The process that checks the files. The command runs it as a child, because a process cannot survive its heap's end.
import { readJob, sendToParent } from "../project/child-channel.js";
import { holdingStill } from "../project/disk.js";
import { causeOf, UserError } from "../project/user-error.js";
import { checkFile, type CheckedFile, type Settings } from "./check-file.js";

/** The command's only argument, where it is to be the checker. */
export const AS_CHECKER = "--internal-checker";

/** To wake the command for every file would cost more than checking most of them. */
const BATCH_MS = 100;

export interface Job {
  files: string[];
  settings: Settings;
  /** Each result is sent at once, so that the first file without one is the file that the checker died on. */
  isRetry: boolean;
}

export type Result =
  | { kind: "checked"; checked: CheckedFile }
  | { kind: "failed"; cause: string }
  /** A mistake of the user's that ends the run, such as a wrong headgate.json. */
  | { kind: "refused"; message: string };

/** Gives one result for each file, in order. */
export function checkEach({ files, settings }: Job, onResult: (result: Result) => void): void {
  holdingStill(() => files.forEach((file) => onResult(resultFor(file, settings))));
}

function resultFor(file: string, settings: Settings): Result {
  try {
    return { kind: "checked", checked: checkFile(file, settings) };
  } catch (error) {
    if (error instanceof UserError) return { kind: "refused", message: error.message };
    return { kind: "failed", cause: causeOf(error) };
  }
}

/** Does the job on the standard input. If the command is gone, the next write throws, which ends the checker too. */
export function runChecker(): void {
  const job = readJob() as Job;
  // The first list is empty, and says that the checker has started.
  sendToParent([]);
  const batch: Result[] = [];
  let sentAt = performance.now();
  checkEach(job, (result) => {
    batch.push(result);
    if (!job.isRetry && result.kind !== "refused" && performance.now() - sentAt < BATCH_MS) return;
    sendToParent(batch.splice(0));
    sentAt = performance.now();
  });
  sendToParent(batch);
}
