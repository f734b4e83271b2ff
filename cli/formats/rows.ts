import type { Finding } from "../../engine/vocabulary.js";
import type { CheckedFile, Fault } from "../check-file.js";

export type Row = Fault & Partial<Finding> & { level: "error" | "warning" };

export const levelOf = ({ severity }: Pick<Finding, "severity">): Row["level"] =>
  severity === "warn" ? "warning" : "error";

/** All that is to be said about a file, as one list. */
export function rowsOf({ fault, findings }: CheckedFile): Row[] {
  const rows: Row[] = findings.map((finding) => ({ ...finding, level: levelOf(finding) }));
  return fault ? [{ ...fault, level: "error" }, ...rows] : rows;
}
