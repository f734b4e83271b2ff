import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { SOURCE_FILE } from "../project/paths.js";
import type { CheckCommand } from "./arguments.js";
import { checkFile } from "./check-file.js";
import { dependencyAdvice } from "./dependency-advice.js";
import { findFiles } from "../project/find-files.js";
import { createTextLinter } from "./lint-text.js";
import { EXIT, UserError, causeOf, complain } from "./outcome.js";
import { loadEslint } from "./peers.js";
import { createProgress } from "./progress.js";
import { counted, formatReport, type CheckedFile } from "./report.js";

/** A path on a command line starts from the current folder, and the fix must not import a file that is not there. */
function withRuntimeResolved(options: CheckCommand["ruleOptions"]): CheckCommand["ruleOptions"] {
  const { runtime = "" } = options;
  if (SOURCE_FILE.test(runtime) && existsSync(runtime)) return { ...options, runtime: realpathSync(runtime) };
  if (!runtime.startsWith(".") && !path.isAbsolute(runtime)) return options;
  throw new UserError(`--runtime names no source file at ${runtime}. \`headgate vendor FILE\` writes one.`);
}

/** Checks the files, prints the report, and gives the exit code. */
export async function check({ paths, fix, ruleOptions }: CheckCommand): Promise<number> {
  const Eslint = await loadEslint();
  const lintText = createTextLinter(Eslint, withRuntimeResolved(ruleOptions));
  const { files, notes, failures } = findFiles(paths, { cwd: process.cwd() });
  notes.forEach((line) => complain(line));

  const checked: CheckedFile[] = [];
  const parserAdvice: string[] = [];
  const progress = createProgress(files.length);
  for (const [index, file] of files.entries()) {
    progress.show(index);
    try {
      const outcome = await checkFile(file, fix, lintText);
      if (outcome.kind === "checked") checked.push({ file, ...outcome });
      else parserAdvice.push(outcome.advice);
    } catch (error) {
      failures.push(`Could not ${fix ? "fix" : "check"} ${path.relative(process.cwd(), file)}: ${causeOf(error)}`);
    }
  }
  progress.erase();

  if (checked.length > 0) console.log(await formatReport(checked, Eslint));
  if (parserAdvice[0]) failures.push(`Skipped ${counted(parserAdvice.length, "TypeScript file")}: ${parserAdvice[0]}`);
  failures.forEach((line) => complain(line));

  const importsPackage = (ruleOptions.runtime ?? "headgate") === "headgate";
  const advice = importsPackage && dependencyAdvice(checked.filter(({ changed }) => changed).map(({ file }) => file));
  if (advice) complain(advice);

  if (files.length === 0 || failures.length > 0) return EXIT.failed;
  return checked.some(({ messages }) => messages.some(({ severity }) => severity === 2)) ? EXIT.problems : EXIT.clean;
}
