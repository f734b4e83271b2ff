// The seeded sample that is read to judge the rule, and the figures that its labels give.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";

const SEED = "headgate-1";
const rank = ({ id }) =>
  createHash("sha256")
    .update(SEED + id)
    .digest("hex");

/** A site's rank depends on nothing but its place, so a change to the rule moves few sites in or out. */
export function drawSample(sites) {
  const shuffled = sites.toSorted((left, right) => rank(left).localeCompare(rank(right)));
  return {
    reports: shuffled.filter(({ outcome }) => outcome !== "silent").slice(0, 100),
    silent: shuffled.filter(({ outcome }) => outcome === "silent").slice(0, 50),
  };
}

export function excerptOf({ id, source, line, endLine, outcome, message }) {
  const lines = source.text.split("\n").slice(Math.max(0, line - 13), Math.min(endLine + 1, line + 15));
  return `## ${id} (${outcome})\n${message ?? ""}\n${lines.join("\n")}\n`;
}

/** `labels.json` says of each site whether it is unbounded: it starts work, and the file shows no bound or limiter. */
export function scoreSample({ reports, silent }) {
  const { unbounded, harmless } = JSON.parse(readFileSync(new URL("labels.json", import.meta.url), "utf8"));
  const isUnbounded = ({ id }) => unbounded.includes(id);
  return {
    unlabelled: [...reports, ...silent].filter((site) => !isUnbounded(site) && !(site.id in harmless)),
    right: reports.filter(isUnbounded).length,
    fixed: reports.filter((site) => isUnbounded(site) && site.outcome === "fixed").length,
    misses: silent.filter(isUnbounded).length,
  };
}
