import { Disposable, workspace, type TextDocument } from "vscode";
import { SOURCE } from "../../engine/vocabulary.js";
import type { Checker } from "./checker.js";
import type { Problems } from "./problems.js";
import type { ScannedFiles } from "./scanned-files.js";
import { isSupported } from "./sources.js";

const DEBOUNCE_MS = 250;

/** Keeps the problems of open documents in step with their text and the settings. */
export function followDocuments(checker: Checker, problems: Problems, scanned: ScannedFiles): Disposable {
  const timers = new Map<TextDocument, NodeJS.Timeout>();

  function cancel(document: TextDocument): void {
    clearTimeout(timers.get(document));
    timers.delete(document);
  }

  function checkAfter(delay: number, document: TextDocument): void {
    if (!isSupported(document)) return;
    cancel(document);
    const timer = setTimeout(() => {
      timers.delete(document);
      void checker.checkDocument(document);
    }, delay);
    timers.set(document, timer);
  }

  function checkEverything(): void {
    for (const document of workspace.textDocuments) {
      checker.forget(document);
      checkAfter(0, document);
    }
    void scanned.refreshAll();
  }

  checkEverything();
  return Disposable.from(
    workspace.onDidOpenTextDocument((document) => checkAfter(0, document)),
    workspace.onDidChangeTextDocument((event) => {
      if (event.contentChanges.length === 0) return;
      problems.followEdit(event);
      checkAfter(DEBOUNCE_MS, event.document);
    }),
    // Also fires, before an open event, when the document's language changes.
    workspace.onDidCloseTextDocument((document) => {
      cancel(document);
      checker.forget(document);
      if (scanned.has(document.uri)) void checker.checkFile(document.uri);
      else problems.clear(document.uri);
    }),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SOURCE) && checkEverything()),
    new Disposable(() => timers.forEach((timer) => clearTimeout(timer))),
  );
}
