// `--trace` and `--trace-from`: from what a run measured to the calls, and on to their fixes.
import { resolve } from "node:path";
import { settingsFor } from "../../eslint-plugin/run-rule.js";
import { readTraces, type Traces } from "../../project/trace/read-traces.js";
import { UserError } from "../../project/user-error.js";
import type { CheckCommand, TraceRequest } from "../arguments.js";
import { caveats } from "../caveats.js";
import { dependencyAdvice } from "../dependency-advice.js";
import { complain, EXIT } from "../outcome.js";
import { report } from "../report.js";
import { shownPath } from "../run.js";
import { withRuntimeAnchored } from "../runtime-faults.js";
import { undoKilledVerifications } from "../verify/verify.js";
import { analyse, type Analysed } from "./analyse.js";
import { findingAt, measuredAt, type Progress, type TraceReport } from "./findings.js";
import { fixTargets } from "./fix-targets.js";
import { fixWide } from "./fix-wide.js";
import { runTraced, type Ending } from "./run-traced.js";
import { mostOf, sitesOf } from "./sites.js";
import { table } from "./table.js";
import { mayBeWide, wideAmong } from "./wide.js";

/** Prints the report, and gives the exit code. */
export async function trace(request: TraceRequest, given: CheckCommand): Promise<number> {
  const command = { ...given, ruleOptions: withRuntimeAnchored(given.ruleOptions) };
  undoKilledVerifications([process.cwd(), ...command.paths.map((path) => resolve(path))]);
  // A wrong path or setting is named before a long run, and not after it.
  const targetFor = fixTargets(command.paths);
  const { maxItems } = settingsFor(resolve("index.js"), command.ruleOptions).options;

  const { threads, ending } = await tracesFor(request);
  const sites = sitesOf(threads, request.kind === "read" ? process.cwd() : undefined);
  const suspects = sites.filter(({ sightings }) => sightings.some((sighting) => mayBeWide(sighting, maxItems)));
  const wide = wideAmong(await analyse(suspects, command), maxItems);

  const targets = wide.flatMap((site) => {
    const file = site.finding?.fix && targetFor(site.place.file);
    return file ? { site, file } : [];
  });
  const wideSightings = new Set(wide.flatMap(({ sightings }) => sightings));
  function print(fixed?: Set<Analysed>): TraceReport {
    const progressOf = (site: Analysed): Progress => {
      if (!targets.some((target) => target.site === site)) return "outside-paths";
      if (fixed?.has(site)) return "fixed";
      return fixed && command.verify ? "refused" : "allowed";
    };
    const found: TraceReport = {
      run: ending,
      threads: threads.length,
      longest: Math.max(
        sites[0]?.longest ?? 0,
        mostOf(threads, (thread) => thread.longestShort),
      ),
      findings: wide.map((site) => findingAt(site, progressOf(site))),
      others: sites.filter(({ sightings }) => !sightings.some((each) => wideSightings.has(each))).map(measuredAt),
    };
    const stream = command.mode === "diff" ? process.stderr : process.stdout;
    stream.write(command.format === "json" ? json(found) : table(found, maxItems));
    return found;
  }

  // What a long run measured is not lost because --verify could not start.
  const printAndFail = (error: unknown): never => {
    print();
    throw error;
  };
  const fixing = command.mode === "report" ? undefined : await fixWide(targets, command).catch(printAndFail);
  const found = print(fixing?.fixed);

  if (fixing && command.mode === "diff") report(fixing.run, command);
  else if (fixing) {
    const notes = caveats(fixing.run.checked, true);
    if (notes) (command.format === "json" ? process.stderr : process.stdout).write(`\n${notes}`);
    fixing.run.failures.forEach(complain);
    dependencyAdvice(fixing.run.checked.filter(({ change }) => change)).forEach(complain);
  }
  if (fixing?.run.failures.length) return EXIT.failed;
  return found.findings.some(({ verdict }) => verdict !== "fixed") ? EXIT.problems : EXIT.clean;
}

async function tracesFor(request: TraceRequest): Promise<Traces & { ending?: Ending }> {
  const traces: Traces & { ending?: Ending } =
    request.kind === "run" ? await runTraced(request.command) : readTraces(request.folders);
  for (const { file, fault } of traces.faults) complain(`${shownPath(file)} ${fault}.`);
  if (traces.threads.length > 0) return traces;
  if (request.kind === "read") {
    throw new UserError(`Found no trace in ${request.folders.map((folder) => JSON.stringify(folder)).join(", ")}.`);
  }
  throw new UserError(
    `Nothing was traced: the command (exit code ${traces.ending?.exitCode ?? "none"}) started no Node process, ` +
      "or none that inherited NODE_OPTIONS.",
  );
}

/** `JSON.stringify` lets through some characters that steer a terminal. */
function json(found: TraceReport): string {
  const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(found).replace(/\p{Cc}/gu, escaped)}\n`;
}
