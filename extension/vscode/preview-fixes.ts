import { Uri, workspace } from "vscode";
import type { Source } from "../../engine/vocabulary.js";
import { causeOf } from "../../project/user-error.js";
import { counted } from "../../project/wording.js";
import { isSafe } from "../offers.js";
import type { PreviewedFix } from "../worker/operations.js";
import type { Row } from "../worker/preview-rows.js";
import type { Checker } from "./checker.js";
import type { EngineThread } from "./engine-thread.js";
import type { DocumentFix, Fixer } from "./fixer.js";
import type { Log } from "./log.js";
import { withProgress } from "./progress.js";
import { chooseInPreview, type PreviewedFile } from "./refactor-preview.js";

interface Parts {
  engine: EngineThread;
  checker: Checker;
  fixer: Fixer;
  log: Log;
}

interface Planned extends PreviewedFix {
  uri: Uri;
  source: Source;
}

/** Shows the safe fixes of many files, and makes those that the user keeps as one edit. */
export async function previewFixes(uris: Uri[], parts: Parts): Promise<void> {
  const planned = await plan(uris, parts);
  if (planned.length === 0) return;
  const chosen = await chooseInPreview([...planned, ...newFilesOf(planned)]);
  const fixes = await keptFixes(planned, chosen, parts);
  const isApplied = await parts.fixer.apply(fixes, { isRefactoring: true });
  // The editor saves a refactoring only where it spans several files.
  if (isApplied && fixes.length === 1 && workspace.getConfiguration("files.refactoring").get("autoSave"))
    await fixes[0]!.document.save();
}

async function plan(uris: Uri[], { engine, checker, log }: Parts): Promise<Planned[]> {
  const planned: Planned[] = [];
  const left: LeftFiles = new Map();
  await engine.call("startPreview");
  const isComplete = await withProgress("Headgate: preparing fixes", async (advance) => {
    for (const [index, uri] of uris.entries()) {
      if (!advance(index, uris.length)) return;
      try {
        const checked = await checker.checkDocument(await workspace.openTextDocument(uri));
        if (!checked?.problems.some(isSafe)) continue;
        const { source, report } = checked;
        // The editor saves these files unseen, and would write over the bytes that it could not decode.
        if (source.text.includes("\uFFFD")) throw new Error("It is not in the encoding that `files.encoding` names.");
        const fix = await engine.call("previewFix", source, report);
        if (fix.edits.length > 0) planned.push({ ...fix, uri, source });
      } catch (error) {
        left.set(uri, causeOf(error));
      }
    }
  });
  tellOf(left, log);
  return isComplete ? planned : [];
}

/** A row for each file that the fixes create. It is only there to be seen. */
function newFilesOf(planned: Planned[]): PreviewedFile[] {
  const paths = planned.flatMap(({ delivery: { copy } }) => (copy?.isNew ? copy.path : []));
  const text = "// Headgate's limiter, as one generated file. It is created if a call that you keep imports it.";
  return [...new Set(paths)].map((path) => ({
    uri: Uri.file(`${path} (new file)`),
    base: "",
    rows: [{ start: 0, end: 0, text, findings: [] }],
  }));
}

async function keptFixes(planned: Planned[], chosen: Set<Row>, { engine, log }: Parts): Promise<DocumentFix[]> {
  const fixes: DocumentFix[] = [];
  const left: LeftFiles = new Map();
  for (const { uri, source, rows, edits, delivery } of planned) {
    const kept = rows.filter((row) => chosen.has(row));
    if (kept.length === 0) continue;
    try {
      const document = await workspace.openTextDocument(uri);
      const { version } = document;
      if (document.getText() !== source.text) throw new Error("It changed while the preview was open.");
      const only = kept.flatMap(({ findings }) => findings);
      const wanted =
        kept.length === rows.length ? edits : await engine.call("planFix", source, { kind: "all", only }, delivery);
      fixes.push({ document, version, edits: wanted, copy: delivery.copy });
    } catch (error) {
      left.set(uri, causeOf(error));
    }
  }
  tellOf(left, log);
  return fixes;
}

/** Each with the cause. */
type LeftFiles = Map<Uri, string>;

/** One notification for each cause, since a wrong `runtime` holds back every file. */
function tellOf(left: LeftFiles, log: Log): void {
  for (const cause of new Set(left.values())) {
    const [first, ...others] = [...left.keys()]
      .filter((uri) => left.get(uri) === cause)
      .map((uri) => workspace.asRelativePath(uri));
    const subject =
      others.length > 0
        ? `${first} and ${counted(others.length, "other file")} are left as they are`
        : `${first} is left as it is`;
    log.failure(new Error(`${subject}. ${cause}`));
    for (const other of others) log.info(`Also left as it is: ${other}`);
  }
}
