import { Disposable, TextDocumentChangeReason, Uri, workspace, type TextDocument } from "vscode";
import type { VendoredCopy } from "../../engine/delivery/vendored-copy.js";
import { pathKey } from "../../project/paths.js";
import type { EngineThread } from "./engine-thread.js";
import type { Log } from "./log.js";
import { folderOf } from "./sources.js";

interface Kept {
  copy: VendoredCopy;
  importers: Set<string>;
  /** There was an undo in an importer, so the copy may be spare. */
  isInDoubt: boolean;
}

/**
 * Creates copies of the limiter, and makes those of this session follow undo and redo. They are no part of the editor's
 * own undo, which would delete one that a saved file or a later fix still imports.
 */
export class CopyKeeper {
  private readonly created = new Map<string, Kept>();
  private readonly unsettled = new Set<Kept>();
  private editsUnderWay = 0;
  private readonly listeners = Disposable.from(
    workspace.onDidChangeTextDocument(({ document, reason, contentChanges }) => {
      if (reason === TextDocumentChangeReason.Undo) for (const kept of this.importedBy(document)) kept.isInDoubt = true;
      // An event with no changes says that the document became dirty, or clean.
      if (reason !== undefined || contentChanges.length === 0) this.review(document);
    }),
    workspace.onDidSaveTextDocument((document) => this.review(document)),
    workspace.onDidCloseTextDocument((document) => this.review(document)),
  );

  constructor(
    private readonly engine: EngineThread,
    private readonly log: Log,
  ) {}

  /** Puts the copies on disk, and then makes the edit that imports them. */
  async providing(
    needs: { document: TextDocument; copy?: VendoredCopy }[],
    edit: () => Promise<boolean>,
  ): Promise<boolean> {
    let isApplied = false;
    this.editsUnderWay++;
    try {
      for (const { copy, document } of needs) if (copy) await this.provide(copy, document.uri);
      return (isApplied = await edit());
    } finally {
      this.editsUnderWay--;
      const spare = isApplied ? [] : needs.flatMap(({ document }) => this.importedBy(document));
      for (const kept of spare) this.unsettled.add(kept);
      this.settle();
    }
  }

  /** The fixes in these documents were taken back, though not by the editor's undo. */
  reconsider(documents: TextDocument[]): void {
    for (const document of documents) {
      for (const kept of this.importedBy(document)) kept.isInDoubt = true;
      this.review(document);
    }
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private async provide(copy: VendoredCopy, importer: Uri): Promise<void> {
    const key = pathKey(copy.path);
    if (await this.engine.call("ensureCopy", copy)) {
      this.created.set(key, { importers: new Set(), isInDoubt: false, ...this.created.get(key), copy });
      this.log.info(`${copy.isGrown ? "Extended" : "Created"} ${copy.path}.`);
    }
    this.created.get(key)?.importers.add(importer.fsPath);
  }

  private importedBy({ uri }: TextDocument): Kept[] {
    return uri.scheme === "file" ? [...this.created.values()].filter(({ importers }) => importers.has(uri.fsPath)) : [];
  }

  private review(document: TextDocument): void {
    for (const kept of this.importedBy(document)) if (kept.isInDoubt) this.unsettled.add(kept);
    // One undo may be of many files.
    if (this.unsettled.size > 0) setImmediate(() => this.settle());
  }

  private settle(): void {
    // A copy that an edit is about to import looks spare.
    if (this.editsUnderWay > 0) return;
    for (const { copy, importers } of this.unsettled) {
      this.engine.call("settleCopy", copy, [...importers], folderOf(Uri.file(copy.path)).projectRoot).then(
        (done) => done && this.log.info(`${copy.path} was ${done}, to follow an undo or a redo.`),
        (error) => this.log.backgroundFailure(copy.path, error),
      );
    }
    this.unsettled.clear();
  }
}
