import { resolve } from "node:path";
import { findFiles } from "../project/find-files.js";
import type { CheckCommand } from "./arguments.js";
import { writeBaseline } from "./baseline.js";
import type { Settings } from "./check-file.js";
import { EXIT, complain } from "./outcome.js";
import { placeIn, selectionsAt } from "./places.js";
import { report } from "./report.js";
import { checkFiles, shownPath, writeChanges, type Run } from "./run.js";
import { runtimeDoubts, withRuntimeAnchored } from "./runtime-faults.js";
import { undoKilledVerifications, verify } from "./verify/verify.js";

/** Checks the files, prints the report, and gives the exit code. */
export async function check(given: CheckCommand): Promise<number> {
  const asked = { ...given, ruleOptions: withRuntimeAnchored(given.ruleOptions) };
  const places = asked.paths.flatMap((path) => placeIn(path) ?? []);
  const plainPaths = asked.paths.filter((path) => !places.some((place) => place.given === path));
  const paths = [...plainPaths, ...places.map(({ file }) => shownPath(file))];
  undoKilledVerifications([process.cwd(), ...paths.map((path) => resolve(path))]);
  const found = findFiles(paths, { cwd: process.cwd(), since: asked.since });
  found.notes.forEach(complain);
  if (found.isFruitless) {
    found.failures.forEach(complain);
    return EXIT.failed;
  }

  const whole = places.length > 0 ? findFiles(plainPaths, { cwd: process.cwd() }).files : [];
  const narrowed = places.filter(({ file }) => found.files.includes(file) && !whole.includes(file));
  const command = { ...asked, selections: await selectionsAt(narrowed, asked) };
  const planned = await checkFiles(found.files, command);
  planned.failures.unshift(...found.failures);
  if (command.baseline === "write") return writeBaseline(planned);
  runtimeDoubts(planned.checked, command.ruleOptions.runtime).forEach(complain);
  return report(await carryOut(planned, command), command);
}

/** Writes the fixes that the command asks for. It must have the `selections` that the run was checked with. */
export async function carryOut(planned: Run, command: CheckCommand & Settings): Promise<Run> {
  if (command.verify) return verify(command.verify, planned, command);
  return command.mode === "fix" ? writeChanges(planned, command) : planned;
}
