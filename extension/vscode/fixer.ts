import { Range, Selection, window, workspace, WorkspaceEdit, type TextDocument } from "vscode";
import type { VendoredCopy } from "../../engine/delivery/vendored-copy.js";
import type { Edit, FixRequest, RuleOptions } from "../../engine/vocabulary.js";
import { REASON, type RewriteOffer } from "../offers.js";
import type { Checked } from "./checker.js";
import type { CopyKeeper } from "./copy-keeper.js";
import type { EngineThread } from "./engine-thread.js";
import { asPlainText, type Log } from "./log.js";

export interface DocumentFix {
  document: TextDocument;
  version: number;
  edits: Edit[];
  copy?: VendoredCopy;
}

export interface FixChoices {
  imports: RewriteOffer["imports"];
  /** The new file that the user was told of, or `false` where none may be made. Any other is announced afterwards. */
  newFile?: string | false;
  overrides?: Partial<RuleOptions>;
}

/** Applies fixes, each as one undoable edit, and only ever to the text that they were made for. */
export class Fixer {
  private queue = Promise.resolve();

  constructor(
    private readonly engine: EngineThread,
    private readonly keeper: CopyKeeper,
    private readonly log: Log,
  ) {}

  /** The copy that a fix would create. A `runtime` at fault is said when the user chooses the fix. */
  async newFileFor({ source, report }: Checked): Promise<string | undefined> {
    const delivery = await this.engine.call("deliveryFor", source, report).catch(() => undefined);
    return delivery?.copy?.isNew ? delivery.copy.path : undefined;
  }

  fix(checked: Checked, request: FixRequest, choices: FixChoices): Promise<void> {
    // One at a time, or Save All would have several files each plan a copy under one name.
    this.queue = this.queue
      .then(() => this.fixNow(checked, request, choices))
      .catch((error) => this.log.failure(error));
    return this.queue;
  }

  /** Writes the comment, and selects its reason. */
  async ignore({ document, version, source }: Checked, kind: "ignore" | "ignore-file", at: number): Promise<void> {
    const edits = await this.engine.call("planFix", source, { kind, at, reason: REASON });
    if (!(await this.apply([{ document, version, edits }]))) return;
    const start = edits[0]!.start + edits[0]!.text.lastIndexOf(REASON);
    const editor = [window.activeTextEditor, ...window.visibleTextEditors].find((it) => it?.document === document);
    if (!editor) return;
    editor.selection = new Selection(document.positionAt(start), document.positionAt(start + REASON.length));
    editor.revealRange(editor.selection);
  }

  leftForLackOf(newFile: string, { fileName }: TextDocument): void {
    this.log.once(
      `Did not fix ${fileName}: source.fixAll creates no file, and the fix needs ${newFile}. Use the light bulb once.`,
    );
  }

  /** Says whether anything was changed. */
  apply(planned: DocumentFix[], { isRefactoring = false } = {}): Promise<boolean> {
    const isCurrent = ({ document, version }: DocumentFix) => {
      if (document.version === version) return true;
      this.log.info(`Did not fix ${document.fileName}: it changed while the fix was on offer.`);
      return false;
    };
    const wanted = planned.filter(({ edits }) => edits.length > 0).filter(isCurrent);
    return this.keeper.providing(wanted, async () => {
      const fixes = wanted.filter(isCurrent);
      if (fixes.length === 0) return false;
      const isApplied = await workspace.applyEdit(asWorkspaceEdit(fixes), { isRefactoring });
      if (!isApplied) this.log.info("The editor did not apply the fix.");
      return isApplied;
    });
  }

  private async fixNow(checked: Checked, request: FixRequest, { imports, newFile, overrides }: FixChoices) {
    const { document, version, report } = checked;
    const source = { ...checked.source, overrides: { ...checked.source.overrides, ...overrides } };
    const delivery = imports === "nothing" ? undefined : await this.engine.call("deliveryFor", source, report);
    const copy = delivery?.copy;
    if (copy?.isNew && newFile === false) return this.leftForLackOf(copy.path, document);
    const edits = await this.engine.call("planFix", source, request, delivery);
    if (imports === "package" && edits.length === 0)
      throw new Error(
        "That rewrite uses createLimiter, which only the package has. Add headgate to your dependencies.",
      );
    const isApplied = await this.apply([{ document, version, edits, copy }]);
    if (isApplied && copy?.isNew && copy.path !== newFile) {
      const name = asPlainText(workspace.asRelativePath(copy.path));
      void window.showInformationMessage(`Headgate created ${name}, which holds the limiter. Commit it with the fix.`);
    }
  }
}

function asWorkspaceEdit(fixes: DocumentFix[]): WorkspaceEdit {
  const edit = new WorkspaceEdit();
  for (const { document, edits } of fixes) {
    for (const { start, end, text } of edits) {
      edit.replace(document.uri, new Range(document.positionAt(start), document.positionAt(end)), text);
    }
  }
  return edit;
}
