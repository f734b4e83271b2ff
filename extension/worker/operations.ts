// All that the extension asks of the engine. It knows nothing of VS Code, and takes and gives plain data.
import { ensureCopy, settleCopy } from "../../engine/delivery/copy-on-disk.js";
import { deliveryFor, planFix, type Delivery } from "../../engine/delivery/plan-fix.js";
import { Survey } from "../../engine/delivery/survey.js";
import { applyEdits } from "../../engine/minimal-edits.js";
import type { Edit, Report, Source } from "../../engine/vocabulary.js";
import { setUnsavedTexts } from "../../project/current-text.js";
import { holdingStill } from "../../project/disk.js";
import { isSafe } from "../offers.js";
import { checkFiles, checkSource, filesToScan } from "./check-files.js";
import { createConfig, eslintConfigAlone } from "./eslint-config.js";
import { previewOf, type FilePreview } from "./preview-rows.js";

/** A document's path, and its text while that is not what the disk has. */
export type UnsavedChange = [path: string, text: string | undefined];

export interface PreviewedFix extends FilePreview {
  edits: Edit[];
  delivery: Delivery;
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
function previewFix(source: Source, report: Report): PreviewedFix {
  const delivery = holdingStill(() => deliveryFor(source, report, previewSurvey));
  const edits = planFix(source, { kind: "all" }, delivery);
  return { ...previewOf(source.text, applyEdits(source.text, edits), report.findings.filter(isSafe)), edits, delivery };
}

export const operations = {
  check: checkSource,
  filesToScan,
  checkFiles: (paths: string[], folder: Pick<Source, "projectRoot" | "options">) => checkFiles(paths, folder, unsaved),
  deliveryFor: (source: Source, report: Report) => holdingStill(() => deliveryFor(source, report)),
  planFix,
  startPreview: () => void (previewSurvey = new Survey()),
  previewFix,
  ensureCopy,
  settleCopy,
  eslintConfigAlone,
  createConfig,
};

export type Operations = typeof operations;
