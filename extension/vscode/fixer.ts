import { Range, Uri, workspace, WorkspaceEdit, type TextDocument } from "vscode";
import type { FixPlan } from "../../engine/delivery/plan-fix.js";
import type { VendoredCopy } from "../../engine/delivery/vendored-copy.js";
import { applyEdits, singleEdit } from "../../engine/minimal-edits.js";
import { isSafe, type FixRequest, type RuleOptions } from "../../engine/vocabulary.js";
import type { Checker } from "./checker.js";
import type { CopyKeeper } from "./copy-keeper.js";
import type { EngineThread } from "./engine-thread.js";
import type { Log } from "./log.js";
import { eachWithProgress } from "./progress.js";
import { openDocumentAt, sourceOfDocument } from "./sources.js";

interface DocumentFix extends FixPlan {
  document: TextDocument;
  version: number;
}

/** Applies fixes, each as one undoable edit, and only ever to the text that they were made for. */
export class Fixer {
  private queue = Promise.resolve();

  constructor(
    private readonly engine: EngineThread,
    private readonly checker: Checker,
    private readonly keeper: CopyKeeper,
    private readonly log: Log,
  ) {}

  fix(document: TextDocument, version: number, request: FixRequest, overrides?: Partial<RuleOptions>): Promise<void> {
    // One at a time, or Save All would have several files each create the vendored copy.
    this.queue = this.queue
      .then(async () => this.apply([{ ...(await this.plan(document, request, [], overrides)), version }]))
      .catch((error) => this.log.failure(error));
    return this.queue;
  }

  async fixAll(document: TextDocument): Promise<void> {
    const { version } = document;
    const checked = await this.checker.checkDocument(document);
    if (checked?.problems.some(isSafe)) await this.fix(document, version, { kind: "all" });
  }

  async fixWithPreview(uris: Uri[]): Promise<void> {
    const fixes: DocumentFix[] = [];
    const isComplete = await eachWithProgress("Headgate: preparing fixes", uris, async (uri) => {
      try {
        const document = await workspace.openTextDocument(uri);
        const text = document.getText();
        // The editor saves these files unseen, and would write over the bytes that it could not decode.
        if (text.includes("\uFFFD")) throw new Error("It is not in the encoding that `files.encoding` names.");
        const fix = await this.plan(document, { kind: "all" }, copiesOf(fixes));
        // One edit a file, so that the preview cannot keep a rewrite and drop its import.
        if (fix.edits.length > 0) fixes.push({ ...fix, edits: [singleEdit(text, applyEdits(text, fix.edits))] });
      } catch (error) {
        this.log.failure(new Error(`${uri.fsPath} is left as it is. ${String(error)}`, { cause: error }));
      }
    });
    if (isComplete) await this.apply(fixes, { preview: true }).catch((error) => this.log.failure(error));
  }

  private async plan(
    document: TextDocument,
    request: FixRequest,
    known: VendoredCopy[],
    overrides?: Partial<RuleOptions>,
  ): Promise<DocumentFix> {
    const { version } = document;
    const source = sourceOfDocument(document);
    source.overrides = { ...source.overrides, ...overrides };
    return { ...(await this.engine.call("planFix", source, request, known)), document, version };
  }

  private async apply(planned: DocumentFix[], { preview = false } = {}): Promise<void> {
    const fixes = planned.filter(({ document, version, edits }) => {
      // The editor closes the oldest of many documents that were opened unseen, and one may be open again by now.
      const reopened = document.isClosed ? openDocumentAt(document.uri) : undefined;
      const isStale = document.version !== version || (reopened && reopened.getText() !== document.getText());
      if (isStale) this.log.info(`Did not fix ${document.fileName}: it changed while the fix was on offer.`);
      return !isStale && edits.length > 0;
    });
    const last = fixes.at(-1)?.document;
    if (!last) return;

    const edit = new WorkspaceEdit();
    const entry = preview ? { label: "Limit Promise.all", needsConfirmation: false } : undefined;
    // A redo may find that the copy was kept. But while a preview is open the name may be taken, and that must fail.
    for (const { path, text } of copiesOf(fixes).filter(({ isNew }) => isNew)) {
      edit.createFile(Uri.file(path), { ignoreIfExists: !preview, contents: new TextEncoder().encode(text) }, entry);
    }
    for (const { document, edits } of fixes) {
      for (const { start, end, text } of edits) {
        edit.replace(document.uri, new Range(document.positionAt(start), document.positionAt(end)), text, entry);
      }
    }
    // Only an entry that needs confirmation opens the preview, and it starts unticked. So an empty one does that job.
    if (entry)
      edit.insert(last.uri, last.lineAt(last.lineCount - 1).range.end, "", { ...entry, needsConfirmation: true });
    const isApplied = await workspace.applyEdit(edit, { isRefactoring: preview });
    if (!isApplied) return this.log.info("The editor did not apply the fix.");

    for (const { document, copy } of fixes) if (copy) this.keeper.remember(copy, document.uri);
    // The preview lets the user leave out the new file and keep its importers.
    if (preview) await this.keeper.restoreNeeded(copiesOf(fixes).map(({ path }) => path));
  }
}

function copiesOf(fixes: DocumentFix[]): VendoredCopy[] {
  return [...new Map(fixes.flatMap(({ copy }) => (copy ? [[copy.path, copy]] : []))).values()];
}
