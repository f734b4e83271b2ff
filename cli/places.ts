// Paths such as `src/a.ts:42`, which name one call.
import { resolve } from "node:path";
import type { Finding, Selection } from "../engine/vocabulary.js";
import { exists, isFolder, realPath } from "../project/disk.js";
import { UserError } from "../project/user-error.js";
import type { CheckedFile, Settings } from "./check-file.js";
import { checkFiles } from "./run.js";

/** With a column, as a report prints it. */
const PLACE = /^(.+?):(\d+)(?::(\d+))?:?$/s;
const LINES_SHOWN = 10;

export interface Place {
  given: string;
  /** Absolute. */
  file: string;
  line: number;
  column: number | undefined;
}

/** Nothing, for a plain path. */
export function placeIn(given: string): Place | undefined {
  const [, path, line, column] = PLACE.exec(given) ?? [];
  if (!path || exists(resolve(given)) || !exists(resolve(path))) return undefined;
  if (isFolder(resolve(path))) throw new UserError(`${given} names a line, but ${path} is a folder.`);
  return { given, file: realPath(resolve(path)), line: Number(line), column: column ? Number(column) : undefined };
}

/** The call that is reported on that line, or else the innermost whose text reaches over it. */
function callAt({ given, line, column }: Place, findings: Finding[]): Finding | undefined {
  const onLine = findings.filter((finding) => finding.call && finding.line === line);
  if (onLine.length > 1 && column === undefined) {
    const choices = onLine.map((finding) => `${given.replace(/:$/, "")}:${finding.column}`);
    throw new UserError(`${onLine.length} calls are reported at ${given}. Name one: ${choices.join(", ")}.`);
  }
  if (onLine.length > 0) return onLine.findLast((finding) => finding.column <= (column ?? Infinity)) ?? onLine[0];
  return findings.findLast(({ call }) => call && call.line <= line && line <= call.endLine);
}

function noCallAt({ given }: Place, { findings, baselined }: CheckedFile): UserError {
  const lines = [...new Set(findings.map(({ line }) => line))];
  const listed = lines.slice(0, LINES_SHOWN).join(", ") + (lines.length > LINES_SHOWN ? " and more" : "");
  const others = lines.length > 0 ? ` That file has reports on ${lines.length > 1 ? "lines" : "line"} ${listed}.` : "";
  const hint = baselined?.hidden ? "the baseline hides it, add --no-baseline" : "its risk is low, add --min-risk low";
  return new UserError(`No call is reported at ${given}.${others} If ${hint}.`);
}

/** Throws if a place has no report, rather than leave a user to think that it was fixed. */
export async function selectionsAt(places: Place[], settings: Settings): Promise<Map<string, Selection>> {
  if (places.length === 0) return new Map();
  const files = [...new Set(places.map(({ file }) => file))];
  const { checked } = await checkFiles(files, { ...settings, mode: "report", format: "stylish" });
  return new Map(
    files.map((file) => {
      // The check that follows names a file that cannot be read.
      const found = checked.find((it) => it.file === file && !it.fault);
      const startAt = (place: Place): number => {
        const finding = callAt(place, found!.findings);
        if (!finding) throw noCallAt(place, found!);
        return finding.start;
      };
      return [file, { only: found ? places.filter((place) => place.file === file).map(startAt) : [] }];
    }),
  );
}
