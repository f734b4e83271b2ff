// Runs the checker, and starts it again after a file that it dies on.
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { deserialize, serialize } from "node:v8";
import { unlessFailing } from "../project/disk.js";
import type { Settings } from "./check-file.js";
import { AS_CHECKER, checkEach, LENGTH_BYTES, RESULTS_FD, type Job, type Result } from "./checker.js";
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
  const child = unlessFailing(() =>
    spawn(process.execPath, args, { stdio: ["pipe", "ignore", "pipe", "pipe"], windowsHide: true }),
  );
  const closed = child && once(child, "close").catch(() => undefined);
  if (!child?.pid) return undefined;

  let complaints = "";
  child.stderr!.setEncoding("utf8").on("data", (text: string) => (complaints += text));
  child.stdin!.on("error", () => {}).end(serialize(job));
  let hasStarted = false;
  try {
    for await (const message of messagesIn(child.stdio[RESULTS_FD] as Readable)) {
      hasStarted = true;
      for (const result of deserialize(message) as Result[]) onResult(result);
    }
  } catch (error) {
    child.kill();
    throw error;
  }
  await closed;
  return hasStarted ? describeEnd(child, complaints) : undefined;
}

function describeEnd({ signalCode, exitCode }: ChildProcess, complaints: string): string {
  if (complaints.includes("out of memory"))
    return "it needs more memory than Node allows. Raise --max-old-space-size in NODE_OPTIONS, or ignore the file in headgate.json.";
  if (signalCode === "SIGKILL") return "the system killed the check, as it does when memory runs out.";
  return `the check ended with ${signalCode ?? `exit code ${exitCode}`}.`;
}

async function* messagesIn(stream: Readable): AsyncGenerator<Buffer> {
  let chunks: Buffer[] = [];
  let received = 0;
  let needed = LENGTH_BYTES;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    received += chunk.length;
    if (received < needed) continue;
    let rest = Buffer.concat(chunks);
    while (rest.length >= (needed = sizeOfFirst(rest))) {
      yield rest.subarray(LENGTH_BYTES, needed);
      rest = rest.subarray(needed);
    }
    [chunks, received] = [[rest], rest.length];
  }
}

/** As far as these bytes tell. */
function sizeOfFirst(bytes: Buffer): number {
  return LENGTH_BYTES + (bytes.length < LENGTH_BYTES ? 0 : bytes.readUInt32BE());
}
