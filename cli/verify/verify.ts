// `--verify` from the outside: whatever ends it, the files are left with the verified fixes or as they were.
import { setUnsavedTexts } from "../../project/current-text.js";
import { holdingStill } from "../../project/disk.js";
import { isWithin } from "../../project/paths.js";
import { Journal } from "../../project/trial/journal.js";
import { UserError } from "../../project/user-error.js";
import { counted } from "../../project/wording.js";
import type { CheckedFile, Settings } from "../check-file.js";
import { complain } from "../outcome.js";
import { checkFiles, INTERRUPTS, type Run } from "../run.js";
import { findCandidates, type CandidateFile } from "./candidates.js";
import { describeLeftover, describeUndone, formatVerdicts } from "./print-verdicts.js";
import { TestCommand } from "./test-command.js";
import { Verification, type Verdicts } from "./verification.js";

/** Writes those of the planned fixes that the tests accept, prints the verdicts, and gives the run as it then stands. */
export async function verify(tests: string, planned: Run, settings: Settings): Promise<Run> {
  const { format } = settings;
  const paths = planned.checked.filter(({ change }) => change).map(({ file }) => file);
  // First of all, because another's trial makes every call look fixed.
  refuseBesideAnother(planned.checked.map(({ file }) => file));
  if (paths.length === 0) {
    complain("There is no safe fix to verify, so the command was not run.");
    return planned;
  }
  const files = holdingStill(() => findCandidates(paths, settings));
  const verdicts = await undoingUnlessDone(tests, files);
  const stream = format === "json" || format === "sarif" ? process.stderr : process.stdout;
  stream.write(`\n${formatVerdicts(verdicts)}\n\n`);

  const stale = planned.checked.filter(({ change, findings }) => change || findings.length > 0).map(({ file }) => file);
  const selections = new Map(settings.selections);
  for (const { file, selection } of verdicts.versions) if (selection) selections.set(file.source.path, selection);
  const again = await checkFiles(stale, { ...settings, mode: "report", selections });
  const fresh = new Map(again.checked.map((checked) => [checked.file, withChange(checked, verdicts)]));
  const lost = verdicts.lostFiles > 0 ? [`${counted(verdicts.lostFiles, "edited file")} could not be verified.`] : [];
  return {
    checked: planned.checked.map((checked) => fresh.get(checked.file) ?? { ...checked, change: undefined }),
    failures: [...planned.failures, ...again.failures, ...lost],
  };
}

function refuseBesideAnother(files: string[]): void {
  const places = [process.cwd(), ...files.filter((file) => !isWithin(process.cwd(), file))];
  if (Journal.around(places).some(({ isRunning }) => isRunning)) {
    throw new UserError("Another `headgate --verify` is editing this project. Wait for it to end.");
  }
}

function withChange(checked: CheckedFile, { versions }: Verdicts): CheckedFile {
  const version = versions.find(({ file }) => file.source.path === checked.file);
  if (!version || version.rewritten.length === 0) return checked;
  const { file, text, bytes, rewritten } = version;
  return {
    ...checked,
    text,
    change: {
      before: file.read.bytes,
      after: bytes,
      rewritten: rewritten.length,
      calls: rewritten.map(({ finding }) => finding),
    },
  };
}

async function undoingUnlessDone(tests: string, files: CandidateFile[]): Promise<Verdicts> {
  const journal = Journal.begin(process.cwd());
  const interrupt = new AbortController();
  const onSignal = (signal: NodeJS.Signals): void => interrupt.abort(signal);
  for (const signal of INTERRUPTS) process.on(signal, onSignal);
  // The analysis of one file must not see another's trial.
  setUnsavedTexts(new Map(files.map(({ source }) => [source.path, source.text])));
  try {
    // Two that start together see each other only now that each has its journal.
    refuseBesideAnother(files.map(({ source }) => source.path));
    const verdicts = await new Verification(files, journal, new TestCommand(tests, journal, interrupt.signal)).run();
    journal.keep();
    return verdicts;
  } catch (error) {
    journal.undo().flatMap(describeUndone).forEach(complain);
    throw error;
  } finally {
    setUnsavedTexts(new Map());
    for (const signal of INTERRUPTS) process.off(signal, onSignal);
    if (interrupt.signal.aborted) {
      complain("Interrupted. The trial fixes are undone.");
      process.kill(process.pid, interrupt.signal.reason as NodeJS.Signals);
    }
  }
}

/** Every run of the command starts with this. `places` are its folder and its paths, absolute. It throws while a trial is left. */
export function undoKilledVerifications(places: string[]): void {
  const journals = Journal.around(places);
  if (journals.some(({ isRunning, isOurParent }) => isRunning && !isOurParent))
    complain("A `headgate --verify` is running here, so calls may look fixed that are only on trial.");
  const ended = journals.filter(({ isRunning }) => !isRunning);
  const undone = ended.flatMap((journal) => journal.undo());
  const restored = undone.filter(({ outcome }) => outcome === "restored").length;
  if (restored > 0) complain(`Restored ${counted(restored, "file")} that a killed --verify had left with trial fixes.`);
  const leftovers = ended.flatMap((journal) => journal.leftovers());
  const others = undone.filter(({ path }) => !leftovers.some((leftover) => leftover.path === path));
  [...others.flatMap(describeUndone), ...leftovers.map(describeLeftover)].forEach(complain);
  if (leftovers.length > 0) throw new UserError("Nothing was checked, because a call on trial looks fixed.");
}
