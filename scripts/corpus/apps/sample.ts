// The seeded sample that is labelled, and the figures that its labels give.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Site, Verdict } from "./sites.js";

const SEED = "headgate-2";
const SAMPLE_SIZE = 150;

export interface Label {
  /** The list grows with users' data, and each task takes a real resource that nothing limits. */
  wanted: boolean;
  /** Starting the tasks 16 at a time changes no result. */
  safe: boolean;
  why: string;
}

/** A site's rank depends on nothing but its place, so the rule has no say in what is drawn. */
export function drawSample<Place extends { id: string }>(sites: Place[]): Place[] {
  const rank = ({ id }: Place): string =>
    createHash("sha256")
      .update(SEED + id)
      .digest("hex");
  const drawn = new Set(sites.toSorted((left, right) => (rank(left) < rank(right) ? -1 : 1)).slice(0, SAMPLE_SIZE));
  return sites.filter((site) => drawn.has(site));
}

/** A site and the code around it, for whoever labels it. It does not say what the rule thinks. */
export function excerptOf({ id, file, line, endLine }: Site): string {
  const first = Math.max(1, line - 20);
  const lines = readFileSync(file, "utf8")
    .split("\n")
    .slice(first - 1, Math.min(endLine + 3, line + 30));
  const numbered = lines.map((text, index) => `${first + index === line ? ">" : " "}${first + index} ${text}`);
  return `## ${id}\n\n${file}:${line}\n\n~~~~\n${numbered.join("\n")}\n~~~~\n`;
}

export interface Judged extends Verdict, Label {
  id: string;
}

/** Throws unless each sampled site has a whole label: a figure from a part of the sample would mean nothing. */
export function withLabels(sample: (Verdict & { id: string })[], labels: Record<string, Partial<Label>>): Judged[] {
  const isWhole = ({ wanted, safe, why }: Partial<Label> = {}): boolean =>
    typeof wanted === "boolean" && typeof safe === "boolean" && !!why;
  const missing = sample.filter(({ id }) => !isWhole(labels[id])).map(({ id }) => id);
  if (missing.length > 0)
    throw new Error(`${missing.length} sampled sites lack "wanted", "safe" or "why". The first is ${missing[0]}.`);
  return sample.map((site) => ({ ...site, ...(labels[site.id] as Label) }));
}

/** Each figure as the sites that count, out of those that could. */
export function figuresOf(sites: Judged[]): Record<string, [counted: Judged[], among: Judged[]]> {
  const reports = sites.filter(({ outcome }) => outcome !== "silent");
  const wanted = sites.filter((site) => site.wanted);
  const fixes = sites.filter(({ outcome }) => outcome === "fixed");
  const wantedReports = reports.filter((site) => site.wanted);
  return {
    "Reports that are wanted": [wantedReports, reports],
    "Wanted sites that are silent": [wanted.filter(({ outcome }) => outcome === "silent"), wanted],
    "Fixes that are unsafe": [fixes.filter(({ safe }) => !safe), fixes],
    "Wanted reports that are fixed": [wantedReports.filter(({ outcome }) => outcome === "fixed"), wantedReports],
    "Sites that are wanted": [wanted, sites],
  };
}
