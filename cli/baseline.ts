// What a run says about the baseline, and `--write-baseline`.
import type { CallIdentity } from "../project/baseline.js";
import { countStale, writeBaselines, type CallsByFile } from "../project/baseline-update.js";
import { holdingStill } from "../project/disk.js";
import { counted } from "../project/wording.js";
import type { CheckedFile } from "./check-file.js";
import { complain, EXIT, printable } from "./outcome.js";
import { shownPath, type Run } from "./run.js";

const matchedIn = ({ baselined }: CheckedFile): CallIdentity[] => baselined?.matched ?? [];
const reportedIn = ({ findings }: CheckedFile): CallIdentity[] => findings.flatMap(({ identity }) => identity ?? []);

/** Nothing is known of the calls in a file that does not parse. */
function byFile(checked: CheckedFile[], callsIn: (file: CheckedFile) => CallIdentity[]): CallsByFile {
  return new Map(checked.filter(({ fault }) => !fault).map((it) => [it.file, callsIn(it)]));
}

export function tallyBaseline(checked: CheckedFile[]): { hidden: number; stale: number } {
  return {
    hidden: checked.reduce((sum, { baselined }) => sum + (baselined?.hidden ?? 0), 0),
    stale: holdingStill(() => countStale(byFile(checked, matchedIn), process.cwd())),
  };
}

const entries = (count: number): string => counted(count, "entry", "entries");

/** Adds the run's reports, drops the stale entries, says so, and gives the exit code. */
export function writeBaseline({ checked, failures }: Run): number {
  const { stale } = tallyBaseline(checked);
  const calls = byFile(checked, (it) => [...matchedIn(it), ...reportedIn(it)]);
  for (const { file, entries: count, isChanged } of holdingStill(() => writeBaselines(calls, process.cwd()))) {
    const name = printable(shownPath(file));
    console.log(
      isChanged ? `Wrote ${name}, with ${entries(count)}.` : `${name} is up to date, with ${entries(count)}.`,
    );
  }
  const added = counted(checked.flatMap(reportedIn).length, "call");
  const dropped = stale > 0 ? `, dropped ${counted(stale, "stale entry", "stale entries")}` : "";
  console.log(`Checked ${counted(checked.length, "file")}: added ${added} to the baseline${dropped}.`);

  const faulty = checked.filter(({ fault }) => fault);
  for (const { file, fault } of faulty) {
    complain(`Kept the entries of ${shownPath(file)}:${fault!.line} as they were. ${fault!.message}`);
  }
  failures.forEach(complain);
  if (failures.length > 0) return EXIT.failed;
  return faulty.length > 0 ? EXIT.problems : EXIT.clean;
}
