import { basename, dirname, extname, isAbsolute, join, sep } from "node:path";
import { check, mayReport } from "../../engine/engine.js";
import type { Report, Source } from "../../engine/vocabulary.js";
import { configFor } from "../../project/config.js";
import { exists, holdingStill } from "../../project/disk.js";
import { globMatcher } from "../../project/globs.js";
import { isInstalledFile, portablePath } from "../../project/paths.js";
import { readSource } from "../../project/source-file.js";
import { sourceFilesUnder } from "../../project/source-files.js";
import { causeOf, UserError } from "../../project/user-error.js";
import { MAX_CHARACTERS, TOO_LARGE } from "../offers.js";
import { optionFault, runtimeFault, type OptionFault } from "./option-faults.js";

// A keystroke's check waits behind one batch of the scan at most.
const BATCH_MS = 100;

/**
 * `why` is a clause: "it is marked as generated". `isFault` is false where the project asked for the file to be left out.
 * A checked file has a `fault` where its `runtime` is wrong, and then none of its problems counts as fixable.
 */
export type Outcome =
  | { kind: "checked"; report: Report; configFile: string | undefined; fault?: OptionFault }
  | { kind: "skipped"; why: string; isFault: boolean; fault?: OptionFault };

export interface Batch {
  /** How many of the paths were done. */
  count: number;
  found: { path: string; text: string; report: Report }[];
  skipped: { path: string; why: string }[];
  /** Each fault once, with a file that it holds back. */
  faults: { source: Source; fault: OptionFault }[];
}

/** VS Code's `files.exclude`. */
export type Excludes = Record<string, boolean | { when?: string }>;

export function checkSource(source: Source): Outcome {
  try {
    return outcomeOf(source);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { kind: "skipped", why: error.message, isFault: true, fault: optionFault(error) };
  }
}

function outcomeOf(source: Source): Outcome {
  const skipped = (why: string, isFault = false): Outcome => ({ kind: "skipped", why, isFault });
  if (isInstalledFile(`/${portablePath(source.projectRoot, source.path)}`)) return skipped("it is in node_modules");
  const config = configFor(source.path);
  if (source.text.length > MAX_CHARACTERS) return skipped(TOO_LARGE, !config?.ignores(source.path));
  const report = check({ ...source, withoutEdits: true });
  if (!report.skipped) {
    const fault = runtimeFault(source, report);
    const findings = fault ? report.findings.map((finding) => ({ ...finding, rewrite: undefined })) : report.findings;
    return { kind: "checked", report: { ...report, findings }, configFile: config?.file, fault };
  }
  const { skipped: cause } = report;
  return cause.reason === "unparsable"
    ? skipped(`it does not parse at line ${cause.line}: ${cause.message}`, true)
    : skipped(cause.message);
}

/** The files that the command would check, less those that the editor hides. */
export function filesToScan(folder: string, excludes: Excludes): string[] {
  const rules = Object.entries(excludes)
    .filter(([, setting]) => setting)
    .map(([glob, setting]) => {
      const matches = globMatcher([glob.replace(/\/+$/, "")]);
      const skipped = isAbsolute(glob) ? 0 : join(folder, sep).length;
      return (path: string) =>
        matches(path.slice(skipped).replaceAll(sep, "/")) &&
        (typeof setting !== "object" || hasSibling(path, setting.when));
    });
  const hiddenFolders = new Map([[folder, false]]);

  function isHidden(path: string): boolean {
    const parent = dirname(path);
    if (!hiddenFolders.has(parent)) hiddenFolders.set(parent, parent.length > folder.length && isHidden(parent));
    return hiddenFolders.get(parent)! || rules.some((hides) => hides(path));
  }
  return sourceFilesUnder(folder).filter((file) => !isHidden(file));
}

/** `"when": "$(basename).ts"` hides a compiled file only beside its source. */
function hasSibling(path: string, when = ""): boolean {
  const name = when.replace("$(basename)", () => basename(path, extname(path)));
  return name !== "" && exists(join(dirname(path), name));
}

/** Checks as many of `paths` as fit into a short while, and at least one. */
export function checkFiles(
  paths: string[],
  folder: Pick<Source, "projectRoot" | "options">,
  unsaved: ReadonlyMap<string, string>,
): Batch {
  const batch: Batch = { count: 0, found: [], skipped: [], faults: [] };
  const deadline = performance.now() + BATCH_MS;

  function checkFile(path: string): string | undefined {
    // No character takes more than three bytes, so a file past this need not be read to be skipped.
    const file = unsaved.has(path) ? { text: unsaved.get(path)! } : readSource(path, 3 * MAX_CHARACTERS);
    if ("cause" in file) return exists(path) && !configFor(path)?.ignores(path) ? file.cause : undefined;
    if (!mayReport(file.text)) return undefined;
    // The editor's columns start after a byte-order mark.
    const text = file.text.replace(/^\uFEFF/, "");
    const source = { ...folder, path, text };
    const outcome = checkSource(source);
    const { fault } = outcome;
    if (fault && !batch.faults.some((known) => known.fault.message === fault.message))
      batch.faults.push({ source, fault });
    if (outcome.kind === "skipped") return outcome.isFault ? outcome.why : undefined;
    if (outcome.report.findings.length > 0) batch.found.push({ path, text, report: outcome.report });
    return undefined;
  }

  return holdingStill(() => {
    for (const path of paths) {
      let why;
      try {
        why = checkFile(path);
      } catch (error) {
        why = causeOf(error);
      }
      if (why) batch.skipped.push({ path, why });
      batch.count++;
      if (performance.now() > deadline) break;
    }
    return batch;
  });
}
