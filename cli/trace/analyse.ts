// Asks the analysis about the calls that a trace saw.
import type { Finding, Selection } from "../../engine/vocabulary.js";
import { settingsFor } from "../../eslint-plugin/run-rule.js";
import { configFor } from "../../project/config.js";
import { readSource } from "../../project/source-file.js";
import type { SourcePlace } from "../../project/trace/source-place.js";
import type { CheckedFile, Settings } from "../check-file.js";
import { checkFiles } from "../run.js";
import { callAt, type CallInText } from "./call-offset.js";
import { isLimitedCall } from "./limited-call.js";
import type { Site } from "./sites.js";

export interface Analysed extends Site {
  /** What the rule reports at `place`, given that its list is long. */
  finding?: Finding;
  /** Why the rule did not look, as a clause. */
  unchecked?: string;
  /** For a call with no finding. It reads the file again, so it is asked only of a wide call. */
  isLimited?: () => boolean;
}

const UNCHECKED: Record<Exclude<SourcePlace["state"], "current">, string> = {
  changed: "the file has changed since it was built or traced",
  missing: "the file is not here",
  built: "the file is built, and its source map does not lead to a source that is here",
};

/** Only these calls are looked at, and each counts as measured. */
export function selectionsOf(calls: { file: string; offset: number }[]): Map<string, Selection> {
  const offsets = new Map<string, number[]>();
  for (const { file, offset } of calls) offsets.set(file, [...(offsets.get(file) ?? []), offset]);
  return new Map([...offsets].map(([file, only]) => [file, { only, measured: only }]));
}

export async function analyse(sites: Site[], { ruleOptions }: Settings): Promise<Analysed[]> {
  const calls = new Map<SourcePlace, CallInText>();
  for (const place of sites.flatMap(({ place, caller }) => (caller ? [place, caller] : [place]))) {
    const read = place.state === "current" ? readSource(place.file) : undefined;
    if (read?.kind === "text") calls.set(place, callAt(place, read.text));
  }
  const selections = selectionsOf([...calls].map(([{ file }, { offset }]) => ({ file, offset })));
  const run = await checkFiles([...selections.keys()], { mode: "report", format: "stylish", ruleOptions, selections });
  const checked = new Map(run.checked.map((each) => [each.file, each]));

  function findingAt(place: SourcePlace | undefined): Finding | undefined {
    const offset = place && calls.get(place)?.offset;
    if (offset === undefined) return undefined;
    return checked
      .get(place!.file)
      ?.findings.findLast(({ call, start, end }) => call && start <= offset && offset < end);
  }

  return sites.map((site): Analysed => {
    const { place, caller } = site;
    const finding = findingAt(place);
    if (finding) return { ...site, finding, place: startOf(finding, place) };
    // A helper that only waits for promises is reported where they are made.
    const above = findingAt(caller);
    if (above?.help.endsWith("#wrapper")) return { ...site, finding: above, place: startOf(above, caller!) };
    const call = calls.get(place);
    const unchecked = whyUnchecked(place, call, checked.get(place.file));
    if (unchecked) return { ...site, unchecked };
    return { ...site, isLimited: () => isLimitedCall(place.file, call!, settingsFor(place.file, ruleOptions).options) };
  });
}

const startOf = ({ line, column }: Finding, place: SourcePlace): SourcePlace => ({ ...place, line, column });

function whyUnchecked({ file, state }: SourcePlace, call?: CallInText, checked?: CheckedFile): string | undefined {
  if (state !== "current") return UNCHECKED[state];
  if (!call || !checked || checked.fault) return "the file could not be read as code";
  if (configFor(file)?.ignores(file)) return "headgate.json ignores the file";
  if (checked.isGenerated) return "the file is marked as generated";
  return call.isSilenced ? "a comment tells Headgate to leave the call alone" : undefined;
}
