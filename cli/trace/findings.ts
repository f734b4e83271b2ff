// What is said of each call: the data of `--format json`, which the table shows too.
import { dependencyOf } from "../../project/trace/dependency.js";
import type { Counts } from "../../project/trace/records.js";
import type { SourcePlace } from "../../project/trace/source-place.js";
import type { Analysed } from "./analyse.js";
import type { Ending } from "./run-traced.js";
import type { Site } from "./sites.js";

export type Position = Omit<SourcePlace, "state">;
export type Verdict = "fixed" | "fixable" | "held-back" | "limited" | "other-shape" | "unchecked";

export interface Measured extends Position {
  longest: number;
  calls: number;
  inFlight: Counts;
  package?: { name: string; version?: string };
  /** For a call in a dependency, the user's own nearest frame. */
  calledFrom?: Position;
}

export interface TraceFinding extends Measured {
  verdict: Verdict;
  reason?: string;
  /** A page of the docs, and its section. */
  help?: string;
  /** What helps beyond a limit. For a call with no fix, `reason` says it. */
  cures: string[];
  poolTimedOut: boolean;
  openAtEnd: boolean;
}

export interface TraceReport {
  /** Absent where the traces were read from a folder. */
  run?: Ending;
  threads: number;
  /** Of all lists, short ones too. */
  longest: number;
  findings: TraceFinding[];
  /** The lists of more than 16 items that were not wide, longest first. */
  others: Measured[];
}

const positionOf = ({ file, line, column }: SourcePlace): Position => ({ file, line, column });

export function measuredAt({ place, user, longest, calls, peak }: Site): Measured {
  const dependency = dependencyOf(place.file);
  return {
    ...positionOf(place),
    longest,
    calls,
    inFlight: peak,
    package: dependency && { name: dependency.name, version: dependency.version },
    calledFrom: dependency && user && positionOf(user),
  };
}

/** How far `--fix` got with a call that has a safe fix. */
export type Progress = "fixed" | "refused" | "allowed" | "outside-paths";

export function findingAt(site: Analysed, progress: Progress): TraceFinding {
  return {
    ...measuredAt(site),
    ...verdictOn(site, progress),
    cures: (site.finding?.fix && site.finding.cures?.map(({ text }) => `${text}.`)) ?? [],
    poolTimedOut: site.sightings.some(({ starved }) => starved),
    openAtEnd: site.sightings.some(({ open }) => open),
  };
}

const NO_FAN_OUT = "The analysis does not see the tasks start here. Limit them by hand, where they start.";
const LIMITED = "The tasks already go through a limiter, and the call still got wide. Lower that limiter's number.";
const OUTSIDE_PATHS = "The file is ignored, or lies outside the paths that were given, so --fix leaves it alone.";

function verdictOn(site: Analysed, progress: Progress): Pick<TraceFinding, "verdict" | "reason" | "help"> {
  const { finding, unchecked, place } = site;
  if (unchecked) return { verdict: "unchecked", reason: `Not checked, because ${unchecked}.` };
  if (site.isLimited?.()) return { verdict: "limited", reason: LIMITED };
  if (!finding) return { verdict: "other-shape", reason: NO_FAN_OUT, help: "runtime.md" };
  const { fix, help, message } = finding;
  if (!fix) {
    const reason = message.replace(/^Not fixed automatically: (.)/, (_, first: string) => first.toUpperCase());
    return { verdict: help.startsWith("fixes.md") ? "other-shape" : "held-back", reason, help };
  }
  if (progress === "fixed") return { verdict: "fixed" };
  if (progress === "refused")
    return { verdict: "held-back", reason: "--verify did not keep its fix.", help: "verify.md" };
  const isLeft = progress === "outside-paths" && !dependencyOf(place.file);
  return { verdict: "fixable", reason: isLeft ? OUTSIDE_PATHS : undefined };
}
