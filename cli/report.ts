import { repositoryOf } from "../project/git.js";
import { enclosingFolders, isWithin } from "../project/paths.js";
import { counted } from "../project/wording.js";
import type { CheckCommand } from "./arguments.js";
import { tallyBaseline } from "./baseline.js";
import { caveats, countUncured } from "./caveats.js";
import type { CheckedFile } from "./check-file.js";
import { dependencyAdvice } from "./dependency-advice.js";
import { github } from "./formats/github.js";
import { json } from "./formats/json.js";
import { patch } from "./formats/patch.js";
import { sarif } from "./formats/sarif.js";
import { stylish } from "./formats/stylish.js";
import { complain, EXIT } from "./outcome.js";
import type { Run } from "./run.js";

type Settings = Pick<CheckCommand, "mode" | "format" | "baseline" | "trace">;

function summary(checked: CheckedFile[], { mode, baseline }: Settings): string {
  const findings = checked.flatMap((file) => file.findings);
  const warnings = findings.filter(({ severity }) => severity === "warn").length;
  const changes = checked.flatMap(({ change }) => change ?? []);
  const rewritten = changes.reduce((sum, change) => sum + change.rewritten, 0);
  const unread = checked.filter(({ fault }) => fault).length;
  const generated = checked.filter(({ isGenerated }) => isGenerated).length;
  const { hidden = 0, stale = 0 } = baseline === "ignore" ? {} : tallyBaseline(checked);
  const verb = mode === "diff" ? "would fix" : "fixed";
  const [errors, uncured] = [findings.length - warnings, countUncured(checked)];
  const parts = [
    changes.length > 0 && `${verb} ${counted(rewritten, "call")} in ${counted(changes.length, "file")}`,
    uncured > 0 && `${uncured} of them may need more than a limit`,
    (errors > 0 || uncured === 0) && counted(errors, "unbounded call") + (changes.length > 0 ? " left" : ""),
    warnings > 0 && counted(warnings, "warning"),
    hidden > 0 && `${hidden} hidden by the baseline`,
    stale > 0 && counted(stale, "stale baseline entry", "stale baseline entries"),
    unread > 0 && `${counted(unread, "file")} left alone`,
    generated > 0 && `${counted(generated, "generated file")} skipped`,
  ];
  return `Checked ${counted(checked.length, "file")}: ${parts.filter(Boolean).join(", ")}.\n`;
}

/** Git and code hosts read paths from the top of the repository, wherever the command ran. */
function baseFolder(checked: CheckedFile[]): string {
  const candidates = enclosingFolders(repositoryOf(process.cwd()) ?? process.cwd());
  const shown = checked.filter(({ findings, fault, change }) => findings.length > 0 || fault || change);
  return candidates.find((folder) => shown.every(({ file }) => isWithin(folder, file))) ?? process.cwd();
}

/** What a program reads has the standard output to itself. */
function print({ checked, failures }: Run, settings: Settings): void {
  const { mode, format } = settings;
  const { stdout, stderr } = process;
  const notes = caveats(checked, mode === "fix");
  const ending = notes + summary(checked, settings);
  if (mode === "diff") {
    stdout.write(patch(checked, baseFolder(checked)));
    stderr.write(stylish(checked, settings, stderr) + ending);
  } else if (format === "stylish" || format === "github") {
    stdout.write(
      (format === "stylish" ? stylish(checked, settings, stdout) : github(checked, baseFolder(checked))) + ending,
    );
  } else {
    stdout.write(format === "json" ? json(checked) : sarif(checked, failures, baseFolder(checked)));
    stderr.write(mode === "fix" ? ending : notes);
  }
}

/** Prints the findings, the summary, the failures and the advice, and gives the exit code. */
export function report(run: Run, settings: Settings): number {
  const { checked, failures } = run;
  const changed = checked.filter(({ change }) => change);
  print(run, settings);
  failures.forEach(complain);
  if (settings.mode === "fix") dependencyAdvice(changed).forEach(complain);

  if (failures.length > 0) return EXIT.failed;
  const hasError = ({ findings, fault }: CheckedFile) => fault || findings.some(({ severity }) => severity === "error");
  return checked.some(hasError) || (settings.mode === "diff" && changed.length > 0) ? EXIT.problems : EXIT.clean;
}
