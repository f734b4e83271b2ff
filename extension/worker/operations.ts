// All that the extension asks of the engine. It knows nothing of VS Code, and takes and gives plain data.
import { ensureCopy, settleCopy } from "../../engine/delivery/copy-on-disk.js";
import { deliveredTo, planFix, type Delivery } from "../../engine/delivery/plan-fix.js";
import { Survey } from "../../engine/delivery/survey.js";
import { fix } from "../../engine/engine.js";
import { minimalEdits } from "../../engine/minimal-edits.js";
import type { Report, Source } from "../../engine/vocabulary.js";
import { setUnsavedTexts } from "../../project/current-text.js";
import { checkFiles, checkSource, filesToScan } from "./check-files.js";
import { createConfig, eslintConfigAlone } from "./eslint-config.js";
import { rowsOf, type Row } from "./preview-rows.js";
import { provisionFor, rewritesWith, type Preference, type Provision } from "./provision.js";

/** A document's path, and its text while that is not what the disk has. */
export type UnsavedChange = [path: string, text: string | undefined];

export interface PreviewedFix extends Provision {
  rows: Row[];
}

const unsaved = new Map<string, string>();
let previewSurvey = new Survey();

export function takeUnsaved(changes: UnsavedChange[]): void {
  setUnsavedTexts(unsaved);
  for (const [path, text] of changes) {
    if (text === undefined) unsaved.delete(path);
    else unsaved.set(path, text);
  }
}

/** The fixes from one `startPreview` to the next share their new copies. */
function previewFix(source: Source, report: Report, preference: Preference): PreviewedFix {
  const provision = provisionFor(source, report, preference, previewSurvey);
  return { ...provision, rows: rowsOf(deliveredTo(source, provision.delivery)) };
}

/** The edits for the chosen calls alone, how many of them they rewrite, and how many problems are left. */
function planChosen(source: Source, only: number[], delivery: Delivery) {
  const { text, rewrittenStarts, findings } = fix(deliveredTo(source, delivery), { only });
  return { edits: minimalEdits(source.text, text), rewritten: rewrittenStarts.length, remaining: findings.length };
}

export const operations = {
  check: checkSource,
  filesToScan,
  checkFiles: (paths: string[], folder: Pick<Source, "projectRoot" | "options">) => checkFiles(paths, folder, unsaved),
  provisionFor: (source: Source, report: Report, preference: Preference) => provisionFor(source, report, preference),
  rewritesWith,
  planFix,
  rowsOf,
  startPreview: () => void (previewSurvey = new Survey()),
  previewFix,
  planChosen,
  ensureCopy,
  settleCopy,
  eslintConfigAlone,
  createConfig,
};

export type Operations = typeof operations;
