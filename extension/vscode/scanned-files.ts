import { workspace, type FileSystemWatcher, type Uri } from "vscode";
import { isWithin } from "../../project/paths.js";
import type { Checker } from "./checker.js";
import type { Problems } from "./problems.js";

/** The files in which the last scan found problems. Theirs stay listed, and current, while they are closed. */
export class ScannedFiles {
  private readonly files = new Map<string, Uri>();
  private watcher: FileSystemWatcher | undefined;

  constructor(
    private readonly checker: Checker,
    private readonly problems: Problems,
  ) {}

  has(uri: Uri): boolean {
    return this.files.has(uri.toString());
  }

  add(uri: Uri): void {
    this.files.set(uri.toString(), uri);
    this.watcher ??= this.watch();
  }

  /** Takes the closed files' problems off the list. */
  reset(): void {
    const open = new Set(workspace.textDocuments.map(({ uri }) => uri.toString()));
    for (const [key, uri] of this.files) if (!open.has(key)) this.problems.clear(uri);
    this.files.clear();
  }

  async refreshAll(): Promise<void> {
    for (const uri of [...this.files.values()]) await this.checker.checkFile(uri);
  }

  dispose(): void {
    this.watcher?.dispose();
  }

  private watch(): FileSystemWatcher {
    const watcher = workspace.createFileSystemWatcher("**");
    const refresh = (uri: Uri) => this.has(uri) && this.checker.checkFile(uri);
    watcher.onDidCreate(refresh);
    watcher.onDidChange(refresh);
    // A deleted folder is one event for all that it held.
    watcher.onDidDelete(({ fsPath }) => this.files.forEach((uri) => isWithin(fsPath, uri.fsPath) && refresh(uri)));
    return watcher;
  }
}
