import { minimalEdits } from "../../engine/minimal-edits.js";
import { dependencyOf } from "../../project/trace/dependency.js";
import type { CheckCommand } from "../arguments.js";
import type { Change } from "../check-file.js";
import { carryOut } from "../check.js";
import { complain } from "../outcome.js";
import { checkFiles, type Run } from "../run.js";
import { runtimeDoubts } from "../runtime-faults.js";
import { selectionsOf, type Analysed } from "./analyse.js";

/** A call with a safe fix, and the file to write it in. */
export interface Target {
  site: Analysed;
  file: string;
}

/** Fixes these calls and no other, as far as the command's mode and its `--verify` go. */
export async function fixWide(targets: Target[], command: CheckCommand): Promise<{ run: Run; fixed: Set<Analysed> }> {
  const selections = selectionsOf(targets.map(({ site, file }) => ({ file, offset: site.finding!.start })));
  // A dependency cannot count on finding the package.
  const isPatch = targets.some(({ site }) => dependencyOf(site.place.file));
  const ruleOptions = isPatch ? { runtime: "inline", ...command.ruleOptions } : command.ruleOptions;
  const settings = { ...command, ruleOptions, selections };

  const planned = await checkFiles([...selections.keys()], settings);
  runtimeDoubts(planned.checked, ruleOptions.runtime).forEach(complain);
  const run = await carryOut(planned, settings);

  const changes = new Map(run.checked.map(({ file, change }) => [file, change]));
  const isFixed = ({ site, file }: Target): boolean => {
    const change = changes.get(file);
    return !!change && (change.rewritten >= selections.get(file)!.only!.length || rewrites(change, site));
  };
  return { run, fixed: new Set(command.mode === "fix" ? targets.filter(isFixed).map(({ site }) => site) : []) };
}

function rewrites({ before, after }: Change, { finding }: Analysed): boolean {
  const edits = minimalEdits(before.toString(), after.toString());
  return edits.some(({ start, end }) => start < finding!.end && finding!.start < end);
}
