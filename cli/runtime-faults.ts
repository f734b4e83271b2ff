import path from "node:path";
import { configFor } from "../project/config.js";
import { holdingStill } from "../project/disk.js";
import type { Options } from "../project/options.js";
import { owningPackage } from "../project/packages.js";
import { checkRuntime, runtimeFile } from "../project/runtime-option.js";
import { UserError } from "../project/user-error.js";
import type { CheckedFile } from "./check-file.js";

/** A path on a command line starts from the current folder. */
export function withRuntimeAnchored(options: Partial<Options>): Partial<Options> {
  const { runtime } = options;
  if (runtime === undefined) return options;
  const asWritten = /^\.\.?(?:[/\\]|$)/.test(runtime) ? path.resolve(runtime) : runtime;
  return { ...options, runtime: runtimeFile(runtime, process.cwd()) ?? asWritten };
}

function verdictFor(file: string, flag: string | undefined): { isWrong: boolean; line: string } | undefined {
  const config = configFor(file);
  const runtime = flag ?? config?.options.runtime;
  const verdict = runtime === undefined ? undefined : checkRuntime(runtime, file);
  if (!verdict || verdict.kind === "fine") return undefined;
  return { isWrong: verdict.kind === "wrong", line: `${flag ? "--runtime" : config!.file}: ${verdict.message}` };
}

/** Throws if the fix would write an import that cannot work. Gives a line for each doubt about one that may. */
export function runtimeDoubts(checked: CheckedFile[], flag: string | undefined): string[] {
  return holdingStill(() => {
    const importers = checked.filter(({ change, findings }) => change || findings.some(({ fix }) => fix));
    const verdicts = importers.flatMap(({ file }) => verdictFor(file, flag) ?? []);
    const wrong = verdicts.find(({ isWrong }) => isWrong);
    if (wrong) throw new UserError(wrong.line);
    if (importers.length === 0 && flag !== undefined) refuseIfWrongEverywhere(checked, flag);
    return [...new Set(verdicts.map(({ line }) => line))];
  });
}

/** A typing mistake is named also on a day when there is nothing to fix. */
function refuseIfWrongEverywhere(checked: CheckedFile[], flag: string): void {
  const files = [path.resolve("index.js"), ...checked.map(({ file }) => file)];
  const onePerPackage = new Map(files.map((file) => [owningPackage(file)?.folder, file]));
  const verdicts = [...onePerPackage.values()].map((file) => verdictFor(file, flag));
  if (verdicts.every((verdict) => verdict?.isWrong)) throw new UserError(verdicts[0]!.line);
}
