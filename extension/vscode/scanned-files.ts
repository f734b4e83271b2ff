import { Uri, workspace } from "vscode";
import type { Finding } from "../../engine/vocabulary.js";
import type { Checker } from "./checker.js";
import type { EngineThread } from "./engine-thread.js";
import type { Log } from "./log.js";
import type { OptionProblems } from "./option-problems.js";
import { positionsIn } from "./positions.js";
import type { Problems } from "./problems.js";
import { settingsFor } from "./settings.js";
import { folderOf, isInUse, isSupported, keyOf, openDocumentAt } from "./sources.js";

// More than a batch gets through, and few enough to send again and again.
const PATHS_OFFERED = 500;

export interface Step {
  /** How many files this step went through. */
  count: number;
  found: { uri: Uri; findings: Finding[] }[];
  skipped: number;
}

/** The files in which the last scan found problems. Theirs stay listed, and current, while they are closed. */
export class ScannedFiles {
  private readonly files = new Map<string, Uri>();
  /** Every file of the last scan, with or without problems. */
  private scope: string[] = [];
  private isAllInDoubt = false;
  private refreshing = Promise.resolve();
  private isRefreshWaiting = false;

  constructor(
    private readonly engine: EngineThread,
    private readonly checker: Checker,
    private readonly problems: Problems,
    private readonly optionProblems: OptionProblems,
    private readonly log: Log,
  ) {}

  isLatest(scope: string[]): boolean {
    return scope === this.scope;
  }

  has(uri: Uri): boolean {
    return this.files.has(keyOf(uri));
  }

  /** Takes the closed files' problems off the list, and stops the checks that are under way. `scope` is for the next scan. */
  reset(scope: string[] = []): void {
    this.scope = scope;
    this.isAllInDoubt = false;
    for (const uri of this.files.values()) {
      const document = openDocumentAt(uri);
      if (document && isInUse(document)) continue;
      if (document) this.checker.forget(document);
      this.problems.clear(uri);
    }
    this.files.clear();
  }

  /** Checks files of one workspace folder, and lists their problems. The engine reads them, a batch at each step. */
  async *check(paths: string[]): AsyncGenerator<Step> {
    const { scope } = this;
    for (let done = 0; done < paths.length;) {
      const first = Uri.file(paths[done]!);
      const offered = paths.slice(done, done + PATHS_OFFERED);
      const { count, found, skipped, faults } = settingsFor(first).enable
        ? await this.engine.call("checkFiles", offered, folderOf(first))
        : { count: offered.length, found: [], skipped: [], faults: [] };
      if (scope !== this.scope) return;
      done += count;

      for (const { fault, source } of faults) this.optionProblems.show(fault, source);
      for (const { path, why } of skipped) this.log.once(`Skipped ${path}: ${why}`);
      const reported = new Set(found.map(({ path }) => path));
      for (const path of this.files.size > 0 ? offered.slice(0, count) : []) {
        if (!reported.has(path) && this.has(Uri.file(path))) await this.list(path, "", []);
      }
      const listed = [];
      for (const { path, text, report } of found) listed.push(await this.list(path, text, report.findings));
      yield { count, found: listed.filter(({ findings }) => findings.length > 0), skipped: skipped.length };
    }
  }

  async refresh(uris: Uri[]): Promise<void> {
    try {
      for (const paths of byFolder(uris.map(({ fsPath }) => fsPath))) {
        for (const steps = this.check(paths); !(await steps.next()).done;);
      }
    } catch (error) {
      this.log.backgroundFailure("the scanned files", error);
    }
  }

  /** From now on, only the files that have had problems are followed. */
  narrow(): void {
    this.scope = [...this.files.values()].map(({ fsPath }) => fsPath);
  }

  /** The options or the baseline have changed, so the next refresh takes in the files that had no problem. */
  doubtAll(): void {
    this.isAllInDoubt = true;
  }

  refreshAll(): void {
    if (this.isRefreshWaiting) return;
    this.isRefreshWaiting = true;
    this.refreshing = this.refreshing.then(() => {
      this.isRefreshWaiting = false;
      const uris = this.isAllInDoubt ? this.scope.map((path) => Uri.file(path)) : [...this.files.values()];
      this.isAllInDoubt = false;
      return this.refresh(uris);
    });
  }

  private async list(path: string, text: string, findings: Finding[]): Promise<Step["found"][number]> {
    const uri = Uri.file(path);
    this.files.set(keyOf(uri), uri);
    const document = openDocumentAt(uri);
    if (document && isSupported(document))
      return { uri: document.uri, findings: (await this.checker.checkDocument(document))?.problems ?? [] };
    return { uri, findings: this.problems.set(uri, path, findings, positionsIn(text)) };
  }
}

/** Each workspace folder has settings of its own, and one may lie inside another. */
export function byFolder(paths: string[]): string[][] {
  if ((workspace.workspaceFolders?.length ?? 0) < 2) return [paths];
  const groups = new Map<number | undefined, string[]>();
  for (const path of paths) {
    const index = workspace.getWorkspaceFolder(Uri.file(path))?.index;
    if (!groups.get(index)?.push(path)) groups.set(index, [path]);
  }
  return [...groups.values()];
}
