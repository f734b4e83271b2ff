import { Disposable, window, workspace, type TextDocument, type Uri } from "vscode";
import { SOURCE } from "../../engine/vocabulary.js";
import type { Checker } from "./checker.js";
import type { OptionProblems } from "./option-problems.js";
import type { Problems } from "./problems.js";
import type { ScannedFiles } from "./scanned-files.js";
import { isInUse, isSupported } from "./sources.js";

const TYPING_MS = 250;
const OTHERS_MS = 600;
// A folder has no extension, and its deletion is one event for all that it held.
const MAY_MATTER = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|jsonc?|ya?ml)$|\/[^./]*$/i;
const CONFIG_OR_BASELINE = /\/headgate(?:-baseline)?\.json$/;

/** Keeps the problems in step with the documents, with the files that they import, and with the options. */
export function followDocuments(
  checker: Checker,
  problems: Problems,
  optionProblems: OptionProblems,
  scanned: ScannedFiles,
): Disposable {
  const timers = new Map<unknown, NodeJS.Timeout>();

  function after(delay: number, key: unknown, work: () => unknown): void {
    clearTimeout(timers.get(key));
    const timer = setTimeout(() => {
      timers.delete(key);
      work();
    }, delay);
    timers.set(key, timer);
  }

  function checkAfter(delay: number, document: TextDocument): void {
    if (isSupported(document)) after(delay, document, () => checker.checkDocument(document));
  }

  // One at a time and the visible ones first, so that a keystroke's check never waits behind many.
  async function checkOpenDocuments(): Promise<void> {
    await optionProblems.refresh();
    const visible = window.visibleTextEditors.map(({ document }) => document);
    for (const document of new Set([...visible, ...workspace.textDocuments].filter(isSupported))) {
      if (timers.has(document)) continue;
      if (isInUse(document) || scanned.has(document.uri)) {
        await checker.checkDocument(document);
      } else {
        checker.forget(document);
        problems.clear(document.uri);
      }
    }
  }

  /** Any file may call the one that changed. Closed files follow what is saved. */
  function checkOthers(delay: number, { isSaved }: { isSaved: boolean }): void {
    checker.invalidate();
    // A build that writes files all the time must not put this off for ever.
    if (!timers.has(checker) || !isSaved || delay === 0) after(delay, checker, checkOpenDocuments);
    if (isSaved && !timers.has(scanned)) after(OTHERS_MS, scanned, () => scanned.refreshAll());
  }

  function onDisk(uri: Uri): void {
    const isOurs = !/\/(?:node_modules|\.git)\//.test(workspace.asRelativePath(uri).replace(/^|\\/g, "/"));
    if (isOurs && CONFIG_OR_BASELINE.test(uri.path)) scanned.doubtAll();
    if (isOurs && MAY_MATTER.test(uri.path)) checkOthers(OTHERS_MS, { isSaved: true });
  }

  checkOthers(0, { isSaved: false });
  const watcher = workspace.createFileSystemWatcher("**");
  return Disposable.from(
    watcher,
    watcher.onDidCreate(onDisk),
    watcher.onDidChange(onDisk),
    watcher.onDidDelete(onDisk),
    // The watcher sees nothing outside the workspace, where a headgate.json may be.
    workspace.onDidSaveTextDocument(({ uri }) => onDisk(uri)),
    window.onDidChangeWindowState(({ focused }) => focused && checkOthers(0, { isSaved: false })),
    workspace.onDidOpenTextDocument((document) => checkAfter(0, document)),
    workspace.onDidChangeTextDocument((event) => {
      if (event.contentChanges.length === 0 || !isSupported(event.document)) return;
      problems.followEdit(event);
      checkOthers(OTHERS_MS, { isSaved: false });
      checkAfter(TYPING_MS, event.document);
    }),
    // Also fires, before an open event, when the document's language changes.
    workspace.onDidCloseTextDocument((document) => {
      checker.forget(document);
      if (document.isDirty) checkOthers(OTHERS_MS, { isSaved: false });
      if (scanned.has(document.uri)) void scanned.refresh([document.uri]);
      else problems.clear(document.uri);
    }),
    workspace.onDidChangeConfiguration((event) => {
      if (!event.affectsConfiguration(SOURCE)) return;
      scanned.doubtAll();
      checkOthers(0, { isSaved: true });
    }),
    new Disposable(() => timers.forEach((timer) => clearTimeout(timer))),
  );
}
