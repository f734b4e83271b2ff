// The figures that say how well risk ranks the reports, and their targets.
import { isAtLeast, RISKS, type Risk } from "../../../project/risk.js";
import type { Rated } from "./reports.js";

/** Model-labelled, by the id of a call. */
export type Labels = Record<string, Label | undefined>;

export interface Label {
  /** The list grows with users' data, and each task takes a real resource that nothing limits. */
  wanted: boolean;
  why: string;
}

export interface Figure {
  name: string;
  count: number;
  among: number;
  /** The least share that is good enough. */
  target?: number;
}

const TARGETS = {
  wantedAmongHigh: 2 / 3,
  highAmongWanted: 1 / 2,
  namingResource: 3 / 4,
  reportedAmongLimited: 9 / 10,
  highAmongLimited: 1 / 2,
};

function figure<Item>(name: string, items: Item[], counts: (item: Item) => boolean, target?: number): Figure {
  return { name, count: items.filter(counts).length, among: items.length, target };
}

const isReportedByDefault = ({ risk }: Rated): boolean => !!risk && isAtLeast(risk, "medium");

/** A report with no label counts neither as wanted nor as unwanted. A wanted call counts even where it is silent. */
export function figuresOfLabels(reports: Rated[], labels: Labels): Figure[] {
  const labelled = reports.filter(({ id }) => labels[id]);
  const wanted = Object.keys(labels).filter((id) => labels[id]!.wanted);
  const risks = new Map(reports.map(({ id, risk }) => [id, risk]));
  const figuresAt = (risk: Risk): Figure[] => [
    figure(
      `Reports of ${risk} risk that are wanted`,
      labelled.filter((report) => report.risk === risk),
      ({ id }) => labels[id]!.wanted,
      risk === "high" ? TARGETS.wantedAmongHigh : undefined,
    ),
    figure(
      `Wanted calls that are of ${risk} risk`,
      wanted,
      (id) => risks.get(id) === risk,
      risk === "high" ? TARGETS.highAmongWanted : undefined,
    ),
  ];
  return [
    ...RISKS.flatMap(figuresAt),
    figure("Wanted calls that are silent at any risk", wanted, (id) => !risks.has(id)),
    figure("Reports with no label", reports, ({ id }) => !labels[id]),
    figure(
      "Reports by default that name a resource",
      reports.filter(isReportedByDefault),
      ({ resource }) => !!resource,
      TARGETS.namingResource,
    ),
  ];
}

export function figuresOfLimitedCalls(calls: Rated[]): Figure[] {
  return [
    figure("Reported by default", calls, isReportedByDefault, TARGETS.reportedAmongLimited),
    figure("Of high risk", calls, ({ risk }) => risk === "high", TARGETS.highAmongLimited),
  ];
}

export function describeFigure({ name, count, among, target }: Figure): string {
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  if (among === 0) return `${name}: 0 of 0`;
  const verdict = target ? `, target ${percent(target)}: ${count / among >= target ? "met" : "missed"}` : "";
  return `${name}: ${count} of ${among} (${percent(count / among)}${verdict})`;
}
