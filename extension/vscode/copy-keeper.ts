import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { Disposable, TextDocumentChangeReason, workspace, type Uri } from "vscode";
import { importedStems, stemOf } from "../../engine/delivery/relative-imports.js";
import type { VendoredCopy } from "../../engine/delivery/vendored-copy.js";
import type { Log } from "./log.js";
import { isSupported, openDocumentAt } from "./sources.js";

// The editor does not say why it deletes a file. One that goes this soon after an undo went because of it.
const UNDO_WINDOW_MS = 2000;

/** Undoing the fix that created a vendored file deletes it, even where later fixes import it. This puts it back. */
export class CopyKeeper {
  private readonly copies = new Map<string, { text: string; importers: Map<string, Uri> }>();
  private lastUndo = 0;
  private readonly listeners = Disposable.from(
    workspace.onDidChangeTextDocument(({ reason }) => {
      if (reason === TextDocumentChangeReason.Undo) this.lastUndo = Date.now();
    }),
    workspace.onDidDeleteFiles(({ files }) => {
      if (Date.now() - this.lastUndo < UNDO_WINDOW_MS) void this.restoreNeeded(files.map(({ fsPath }) => fsPath));
    }),
  );

  constructor(private readonly log: Log) {}

  remember({ path, text }: VendoredCopy, importer: Uri): void {
    const importers = this.copies.get(path)?.importers ?? new Map<string, Uri>();
    this.copies.set(path, { text, importers: importers.set(importer.toString(), importer) });
  }

  async restoreNeeded(paths: string[]): Promise<void> {
    for (const path of paths) {
      const copy = this.copies.get(path);
      if (!copy || existsSync(path) || !(await isImported(path, copy.importers.values()))) continue;
      await writeFile(path, copy.text, { flag: "wx" }).then(
        () => this.log.info(`Kept ${path}, because a fixed file imports it.`),
        (error) => this.log.failure(error),
      );
    }
  }

  dispose(): void {
    this.listeners.dispose();
  }
}

async function isImported(path: string, fixedFiles: Iterable<Uri>): Promise<boolean> {
  for (const uri of [...fixedFiles, ...workspace.textDocuments.filter(isSupported).map((document) => document.uri)]) {
    const text = openDocumentAt(uri)?.getText() ?? (await readFile(uri.fsPath, "utf8").catch(() => ""));
    if (importedStems(uri.fsPath, text).includes(stemOf(path))) return true;
  }
  return false;
}
