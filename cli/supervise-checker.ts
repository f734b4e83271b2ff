// Runs the checker, and starts it again after a file that it dies on.
import { runChild, type ChildEnd } from "../project/child-channel.js";
import type { Settings } from "./check-file.js";
import { AS_CHECKER, checkEach, type Job, type Result } from "./checker.js";
import { flagsForShortRun } from "./short-run.js";

type OnResult = (result: Result) => void;

/** Gives one result for each file, in order. An exception from `onResult` ends the job. */
export async function superviseChecker(files: string[], settings: Settings, onResult: OnResult): Promise<void> {
  let done = 0;
  const count = (result: Result): void => {
    done++;
    onResult(result);
  };
  // A file is blamed at the second death, when earlier files have not filled the heap.
  for (let isRetry = false; done < files.length; isRetry = !isRetry) {
    const job = { files: files.slice(done), settings, isRetry };
    const cause = await runInChild(job, count);
    if (cause === undefined) return checkEach(job, onResult);
    if (isRetry && done < files.length) count({ kind: "failed", cause });
  }
}

/** What to say of a file that the checker ended on. Nothing, where no checker can be started, as in a sandbox. */
async function runInChild(job: Job, onResult: OnResult): Promise<string | undefined> {
  // The user's own flags come last, and win.
  const args = [...flagsForShortRun(), ...process.execArgv, process.argv[1]!, AS_CHECKER];
  const end = await runChild(args, job, (results) => (results as Result[]).forEach((result) => onResult(result)));
  return end && describeEnd(end);
}

function describeEnd({ signalCode, exitCode, stderr }: ChildEnd): string {
  if (stderr.includes("out of memory"))
    return "it needs more memory than Node allows. Raise --max-old-space-size in NODE_OPTIONS, or ignore the file in headgate.json.";
  if (signalCode === "SIGKILL") return "the system killed the check, as it does when memory runs out.";
  return `the check ended with ${signalCode ?? `exit code ${exitCode}`}.`;
}
