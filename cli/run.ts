// The steps of a check, which `--verify` also takes in an order of its own.
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { causeOf, UserError } from "../project/user-error.js";
import { counted } from "../project/wording.js";
import { replaceFile } from "../project/write-file.js";
import { settingsAfter, type CheckedFile, type Settings } from "./check-file.js";
import { complain } from "./outcome.js";
import { createProgress } from "./progress.js";
import { superviseChecker } from "./supervise-checker.js";

export const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface Run {
  checked: CheckedFile[];
  /** A line for each file or folder that could not be read or written. */
  failures: string[];
}

export const shownPath = (file: string): string => path.relative(process.cwd(), file);

/** Writes nothing, so every file is judged beside the same, unfixed neighbours, in whatever order they come. */
export async function checkFiles(files: string[], settings: Settings): Promise<Run> {
  const run: Run = { checked: [], failures: [] };
  const progress = createProgress(files.length);
  let done = 0;
  const showProgress = () => done < files.length && progress.show(done);
  try {
    showProgress();
    await superviseChecker(files, settings, (result) => {
      if (result.kind === "refused") throw new UserError(result.message);
      if (result.kind === "checked") run.checked.push(result.checked);
      else run.failures.push(`Could not check ${shownPath(files[done]!)}: ${result.cause}`);
      done++;
      showProgress();
    });
  } finally {
    progress.erase();
  }
  return run;
}

/** An interrupt ends the process between two files, so that none is cut short and no temporary one is left. */
async function writeEach(changed: CheckedFile[]): Promise<Map<string, string>> {
  const failures = new Map<string, string>();
  let written = 0;
  const stopListening = () => INTERRUPTS.forEach((signal) => process.off(signal, stop));
  const stop = (signal: NodeJS.Signals) => {
    stopListening();
    complain(`Interrupted after fixing ${written} of ${counted(changed.length, "file")}. The others are as they were.`);
    process.kill(process.pid, signal);
  };
  INTERRUPTS.forEach((signal) => process.on(signal, stop));
  for (const { file, change } of changed) {
    await nextTurn();
    try {
      replaceFile(file, change!.after, change!.before);
      written++;
    } catch (error) {
      failures.set(file, `Could not fix ${shownPath(file)}, which was left alone: ${causeOf(error)}`);
    }
  }
  await nextTurn();
  stopListening();
  return failures;
}

/** Writes the changes, and gives the run as it then stands. */
export async function writeChanges(run: Run, settings: Settings): Promise<Run> {
  const changed = run.checked.filter(({ change }) => change);
  const unwritten = await writeEach(changed);

  // A message may give a line of another file, which that file's fix has moved.
  const moved = new Set(changed.map(({ file }) => file));
  const isStale = ({ file, findings }: CheckedFile) =>
    unwritten.has(file) ||
    findings.some(({ related }) => related.some(({ location }) => location.file !== file && moved.has(location.file)));
  const again = await checkFiles(
    run.checked.filter(isStale).map(({ file }) => file),
    settingsAfter(
      changed.filter(({ file }) => !unwritten.has(file)),
      settings,
    ),
  );
  const fresh = new Map(again.checked.map((it) => [it.file, it]));
  return {
    checked: run.checked.map((it) => ({
      ...it,
      ...fresh.get(it.file),
      ...(unwritten.has(it.file) && { change: undefined }),
    })),
    failures: [...run.failures, ...unwritten.values()],
  };
}
