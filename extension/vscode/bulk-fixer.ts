import { commands, window, workspace, type Uri } from "vscode";
import { applyEdits, minimalEdits } from "../../engine/minimal-edits.js";
import { counted } from "../../project/wording.js";
import type { NewDependency } from "../worker/provision.js";
import type { Checker } from "./checker.js";
import type { CopyKeeper } from "./copy-keeper.js";
import type { Change } from "./document-edits.js";
import type { DocumentFix, Fixer } from "./fixer.js";
import { LeftFiles } from "./left-files.js";
import { asPlainText, type Log } from "./log.js";
import type { Addition, PackageAdder } from "./package-adder.js";
import type { SaveHold } from "./save-hold.js";

const UNDO = "Undo";
const SHOW_FILES = "Show files";
const MAX_NAMED = 3;

export interface ChosenFix extends DocumentFix {
  before: string;
  dependency: NewDependency | undefined;
  /** How many of the file's calls it rewrites, and how many problems it leaves. */
  rewritten: number;
  remaining: number;
}

interface Applied {
  changes: Change[];
  additions: Addition[];
}

interface Parts {
  fixer: Fixer;
  checker: Checker;
  keeper: CopyKeeper;
  adder: PackageAdder;
  hold: SaveHold;
  log: Log;
}

/** Makes the fixes that were ticked in the preview, says what it did, and can take it all back. */
export class BulkFixer {
  private last: Applied | undefined;

  constructor(private readonly parts: Parts) {}

  /** `offered` is the number of calls that the preview showed. */
  async apply(chosen: ChosenFix[], offered: number): Promise<void> {
    const { adder, log } = this.parts;
    const dependencies = uniqueBy(
      chosen.flatMap(({ dependency }) => dependency ?? []),
      ({ manifest }) => manifest,
    );
    const additions: Addition[] = [];
    for (const dependency of dependencies) additions.push(await adder.add(dependency));
    const made = await this.editAndSave(chosen);
    if (made.length === 0 && additions.length === 0)
      return void window.showInformationMessage("Headgate changed nothing.");

    const changes = made.map(({ document, before }) => ({ uri: document.uri, before, after: document.getText() }));
    const applied = { changes, additions };
    this.remember(applied);
    for (const { document, rewritten } of made)
      log.info(`Limited ${counted(rewritten, "call")} in ${document.fileName}.`);
    for (const dependency of uniqueBy(dependencies, ({ home }) => home)) void adder.offerInstall(dependency);
    void window.showInformationMessage(summaryOf(made, additions, offered), UNDO, SHOW_FILES).then((answer) => {
      if (answer === SHOW_FILES) log.show();
      if (answer === UNDO) this.undo(applied).catch((error) => log.failure(error));
    });
    await this.warnOfOtherFixers(made);
  }

  /** A file that was edited since is left, and with it the limiter that it imports. */
  async undo(applied = this.last): Promise<void> {
    if (!applied) return void window.showInformationMessage("Headgate has applied no preview that it could undo.");
    const { keeper, log } = this.parts;
    const left = new LeftFiles();
    const restored = await this.restore(applied.changes, left);
    keeper.reconsider(restored.map(({ document }) => document));
    if (left.size === 0) await this.removeAdditions(applied.additions, left);
    if (left.size === 0 && applied === this.last) this.remember(undefined);
    left.tell(log);
    void window.showInformationMessage(`Headgate undid its fixes in ${counted(restored.length, "file")}.`);
  }

  private remember(applied: Applied | undefined): void {
    this.last = applied;
    void commands.executeCommand("setContext", "headgate.canUndo", applied !== undefined);
  }

  private async removeAdditions(additions: Addition[], left: LeftFiles): Promise<void> {
    const manifests = additions.map(({ change }) => change);
    await this.restore(manifests, left);
    if (left.size > 0) return;
    for (const { created } of additions) if (created) await workspace.fs.delete(created);
  }

  private async restore(changes: Change[], left: LeftFiles): Promise<DocumentFix[]> {
    const reverts: DocumentFix[] = [];
    for (const { uri, before, after } of changes) {
      const document = await workspace.openTextDocument(uri).then(undefined, () => undefined);
      if (document?.getText() === after)
        reverts.push({ document, version: document.version, edits: minimalEdits(after, before) });
      else if (document?.getText() !== before) left.set(uri, "It changed after the fix.");
    }
    // What was saved is undone on disk too, or it would import a limiter that is about to go.
    const saved = reverts.map(({ document }) => document).filter(({ isDirty }) => !isDirty);
    const made = await this.editAndSave(reverts);
    for (const { uri } of saved) {
      const document = await workspace.openTextDocument(uri);
      if (document.isDirty) await document.save();
    }
    return made;
  }

  private async editAndSave<Fix extends DocumentFix>(fixes: Fix[]): Promise<Fix[]> {
    for (const { document } of fixes) this.parts.hold.hold(document.uri);
    const made = await this.parts.fixer.apply(fixes, { isRefactoring: true });
    // The editor saves a refactoring only where it spans several files.
    if (made.length === 1 && workspace.getConfiguration("files.refactoring").get("autoSave"))
      await made[0]!.document.save();
    // It keeps only so many documents open, and one that it has closed still shows its old text.
    const current: Fix[] = [];
    for (const fix of made) current.push({ ...fix, document: await workspace.openTextDocument(fix.document.uri) });
    return current;
  }

  /** ESLint's fix on save runs the same rule, and no extension can hold another's back. */
  private async warnOfOtherFixers(made: ChosenFix[]): Promise<void> {
    const overruled: Uri[] = [];
    for (const { document, before, edits, remaining } of made) {
      if (remaining === 0 || document.getText() === applyEdits(before, edits)) continue;
      const checked = await this.parts.checker.checkDocument(await workspace.openTextDocument(document.uri));
      if (checked && checked.problems.length < remaining) overruled.push(document.uri);
    }
    if (overruled.length === 0) return;
    const message = `Another tool's fix on save rewrote calls that you unticked in Headgate's preview: ${listed(overruled)}.`;
    void window.showWarningMessage(asPlainText(message));
  }
}

function summaryOf(made: ChosenFix[], additions: Addition[], offered: number): string {
  const rewritten = made.reduce((sum, fix) => sum + fix.rewritten, 0);
  const unsaved = made.filter(({ document }) => document.isDirty).length;
  const saving = unsaved > 0 ? `${counted(unsaved, "file is", "files are")} not saved yet` : undefined;
  const created = [
    ...new Set(made.flatMap(({ copy }) => (copy?.isNew ? copy.path : []))),
    ...additions.flatMap((addition) => addition.created ?? []),
  ];
  const extended = [...new Set(made.flatMap(({ copy }) => (copy?.isGrown ? copy.path : [])))];
  const sentences = [
    `Headgate limited ${counted(rewritten, "call")} in ${counted(made.length, "file")}` +
      (saving ? `. ${saving}` : `, and saved ${made.length === 1 ? "it" : "them"}`),
    rewritten < offered && `It left ${counted(offered - rewritten, "call")} alone`,
    created.length > 0 && `It created ${listed(created)}`,
    extended.length > 0 && `It extended ${listed(extended)}`,
    additions.length > 0 && `It added the package to ${listed(additions.map(({ change }) => change.uri))}`,
    'To take it all back, press Undo, or run "Headgate: Undo Applied Fixes"',
  ];
  return asPlainText(`${sentences.filter(Boolean).join(". ")}.`);
}

function listed(files: (Uri | string)[]): string {
  const names = files.slice(0, MAX_NAMED).map((file) => workspace.asRelativePath(file));
  const rest = files.length > MAX_NAMED ? [counted(files.length - MAX_NAMED, "other file")] : [];
  return new Intl.ListFormat("en-GB").format([...names, ...rest]);
}

function uniqueBy<Item>(items: Item[], keyOf: (item: Item) => string): Item[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}
