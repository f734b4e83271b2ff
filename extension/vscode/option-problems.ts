import { Diagnostic, DiagnosticSeverity, languages, Range, Uri } from "vscode";
import { SOURCE, type Source } from "../../engine/vocabulary.js";
import { withoutBackticks } from "../offers.js";
import type { OptionFault } from "../worker/option-faults.js";
import type { EngineThread } from "./engine-thread.js";
import { helpAddress } from "./help-viewer.js";
import type { Log } from "./log.js";
import { positionsIn } from "./positions.js";
import { folderOf } from "./sources.js";

/** Shows a fault in headgate.json or in the baseline as a problem on its line. One in a setting is a notification. */
export class OptionProblems {
  private readonly collection = languages.createDiagnosticCollection(`${SOURCE}-options`);
  /** For each faulty file, a source that it held back. Checking that again tells whether the fault is gone. */
  private readonly witnesses = new Map<string, Source>();

  constructor(
    private readonly engine: EngineThread,
    private readonly log: Log,
  ) {}

  show({ message, config }: OptionFault, witness: Source): void {
    if (!config) return this.log.failureOnce(message);
    this.log.once(message);
    const positionAt = positionsIn(config.text);
    const diagnostics = config.faults.map(({ message, start, end }) =>
      Object.assign(
        new Diagnostic(
          new Range(positionAt(start), positionAt(end)),
          withoutBackticks(message),
          DiagnosticSeverity.Error,
        ),
        {
          source: SOURCE,
          code: { value: "config", target: helpAddress("config.md") },
        },
      ),
    );
    this.witnesses.set(config.file, witness);
    this.collection.set(Uri.file(config.file), diagnostics);
  }

  async refresh(): Promise<void> {
    for (const [file, { path, text }] of [...this.witnesses]) {
      const witness = { ...folderOf(Uri.file(path)), path, text };
      const outcome = await this.engine
        .call("check", witness)
        .catch((error) => this.log.backgroundFailure(path, error));
      if (outcome?.fault?.config?.file !== file) {
        this.witnesses.delete(file);
        this.collection.delete(Uri.file(file));
      }
      if (outcome?.fault) this.show(outcome.fault, witness);
    }
  }

  dispose(): void {
    this.collection.dispose();
  }
}
