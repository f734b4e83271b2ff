import { Disposable, workspace, type Uri } from "vscode";
import { keyOf } from "./sources.js";

/**
 * Keeps fix on save away from files whose calls the user has just chosen among: it would rewrite those that were
 * unticked or taken back. A file is held until it has been saved, and then edited. Undo and redo are no edits.
 */
export class SaveHold {
  private readonly held = new Map<string, "unsaved" | "saved">();
  private readonly listeners = Disposable.from(
    workspace.onDidSaveTextDocument(({ uri }) => this.holds(uri) && this.held.set(keyOf(uri), "saved")),
    workspace.onDidChangeTextDocument(({ document: { uri }, reason, contentChanges }) => {
      if (contentChanges.length === 0 || this.held.get(keyOf(uri)) !== "saved") return;
      if (reason === undefined) this.held.delete(keyOf(uri));
      else this.hold(uri);
    }),
  );

  hold(uri: Uri): void {
    this.held.set(keyOf(uri), "unsaved");
  }

  holds(uri: Uri): boolean {
    return this.held.has(keyOf(uri));
  }

  dispose(): void {
    this.listeners.dispose();
  }
}
