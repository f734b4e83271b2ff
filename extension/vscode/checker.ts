import { EventEmitter, type TextDocument } from "vscode";
import type { Report, Source } from "../../engine/vocabulary.js";
import { TOO_LARGE } from "../offers.js";
import type { Outcome } from "../worker/check-files.js";
import type { OptionFault } from "../worker/option-faults.js";
import type { EngineThread } from "./engine-thread.js";
import type { Log } from "./log.js";
import type { OptionProblems } from "./option-problems.js";
import type { Problem, Problems } from "./problems.js";
import { settingsFor } from "./settings.js";
import { isSupported, sourceOfDocument } from "./sources.js";

export interface Checked {
  kind: "checked";
  document: TextDocument;
  version: number;
  source: Source;
  report: Report;
  problems: Problem[];
  configFile: string | undefined;
  /** Why no fix can import the limiter. */
  fault?: OptionFault;
}

/** `why` is a clause. */
export type Verdict = Checked | { kind: "skipped" | "failed"; why: string; fault?: OptionFault };

interface Run {
  version: number;
  generation: number;
  verdict: Promise<Verdict | undefined>;
}

/** Checks open documents, and shows what it finds unless the text has moved on. */
export class Checker {
  private readonly latest = new WeakMap<TextDocument, Run>();
  private readonly emitter = new EventEmitter<{ document: TextDocument; verdict: Verdict }>();
  private generation = 0;
  readonly onDidCheck = this.emitter.event;

  constructor(
    private readonly engine: EngineThread,
    private readonly problems: Problems,
    private readonly optionProblems: OptionProblems,
    private readonly log: Log,
  ) {}

  /** Resolves to nothing where the document was not checked, or changed meanwhile. */
  async checkDocument(document: TextDocument): Promise<Checked | undefined> {
    const verdict = await this.verdictOn(document);
    return verdict?.kind === "checked" ? verdict : undefined;
  }

  /** Runs again only if the document or anything else has changed. */
  verdictOn(document: TextDocument): Promise<Verdict | undefined> {
    const { version } = document;
    const { generation } = this;
    const known = this.latest.get(document);
    if (known?.version === version && known.generation === generation) return known.verdict;

    // It waits its turn here, so that in a slow file the versions typed meanwhile are dropped, not queued.
    const verdict = Promise.resolve(known?.verdict).then(() => this.run(document, version));
    this.latest.set(document, { version, generation, verdict });
    return verdict;
  }

  /** Whether this version of the text has had its turn, or is having it. */
  hasSeen(document: TextDocument): boolean {
    return this.latest.get(document)?.version === document.version;
  }

  /** A file or a setting has changed, and any verdict may rest on it. */
  invalidate(): void {
    this.generation++;
  }

  forget(document: TextDocument): void {
    this.latest.delete(document);
  }

  dispose(): void {
    this.emitter.dispose();
  }

  private async run(document: TextDocument, version: number): Promise<Verdict | undefined> {
    const isCurrent = () => !document.isClosed && document.version === version && isSupported(document);
    if (!isCurrent()) return undefined;
    const source = sourceOfDocument(document);
    const outcome = await this.outcomeOf(document, source);
    if (!isCurrent()) return undefined;

    if (outcome.kind === "skipped" && outcome.why === TOO_LARGE)
      this.log.once(`Skipped ${document.fileName}: ${TOO_LARGE}`);
    if (outcome.fault) this.optionProblems.show(outcome.fault, source);
    const findings = outcome.kind === "checked" ? outcome.report.findings : [];
    const problems = this.problems.set(document.uri, source.path, findings, (offset) => document.positionAt(offset));
    const verdict = outcome.kind === "checked" ? { ...outcome, document, version, source, problems } : outcome;
    this.emitter.fire({ document, verdict });
    return verdict;
  }

  private async outcomeOf({ uri }: TextDocument, source: Source): Promise<Outcome | Exclude<Verdict, Checked>> {
    if (!settingsFor(uri).enable) return { kind: "skipped", why: "the setting headgate.enable is off" };
    try {
      return await this.engine.call("check", source);
    } catch (error) {
      this.log.backgroundFailure(uri.fsPath, error);
      return { kind: "failed", why: error instanceof Error ? error.message : String(error) };
    }
  }
}
