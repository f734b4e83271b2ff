import { Position, Range, workspace, type TextDocument, type Uri } from "vscode";
import { decode } from "../../project/encoding.js";
import {
  describeTooLarge,
  MAX_CHARACTERS,
  mayHaveFindings,
  type Report,
  type Source,
} from "../../engine/vocabulary.js";
import type { EngineThread } from "./engine-thread.js";
import type { Log } from "./log.js";
import type { Problem, Problems } from "./problems.js";
import { settingsFor } from "./settings.js";
import { isSupported, openDocumentAt, sourceOfDocument, sourceOfFile } from "./sources.js";

export interface Checked {
  problems: Problem[];
  concurrency: number;
}

/** Checks documents and closed files, and shows what it finds unless the text has moved on. */
export class Checker {
  private readonly latest = new WeakMap<TextDocument, { version: number; result: Promise<Checked | undefined> }>();

  constructor(
    private readonly engine: EngineThread,
    private readonly problems: Problems,
    private readonly log: Log,
  ) {}

  /** Resolves to nothing where there is nothing to report, or the document changed meanwhile. */
  checkDocument(document: TextDocument): Promise<Checked | undefined> {
    const { version } = document;
    const known = this.latest.get(document);
    if (known?.version === version) return known.result;

    const isCurrent = () =>
      !document.isClosed && document.version === version && this.latest.get(document)?.result === result;
    // It waits its turn here, so that in a slow file the versions typed meanwhile are dropped, not queued.
    const result: Promise<Checked | undefined> = Promise.resolve(known?.result).then(async () => {
      if (!isCurrent() || !isSupported(document)) return undefined;
      const report = await this.run(document.uri, sourceOfDocument(document));
      return isCurrent() ? this.show(document.uri, report, (offset) => document.positionAt(offset)) : undefined;
    });
    this.latest.set(document, { version, result });
    return result;
  }

  async checkFile(uri: Uri): Promise<Checked | undefined> {
    const text = openDocumentAt(uri) ? undefined : await this.read(uri);
    const report = text === undefined ? undefined : await this.run(uri, sourceOfFile(uri, text));
    const document = openDocumentAt(uri);
    return document ? this.checkDocument(document) : this.show(uri, report, positionsIn(report && text));
  }

  /** Drops what is known of a document, so that the next check runs afresh. */
  forget(document: TextDocument): void {
    this.latest.delete(document);
  }

  private async run(uri: Uri, source: Source): Promise<Report | undefined> {
    if (!settingsFor(uri).enable) return undefined;
    if (source.text.length > MAX_CHARACTERS) this.log.once(describeTooLarge(uri.fsPath));
    if (source.text.length > MAX_CHARACTERS || !mayHaveFindings(source.text)) return undefined;
    try {
      return await this.engine.call("check", source);
    } catch (error) {
      this.log.checkFailure(uri, error);
      return undefined;
    }
  }

  private show(uri: Uri, report: Report | undefined, positionAt: (offset: number) => Position): Checked | undefined {
    if (!report?.findings.length) return void this.problems.clear(uri);
    const { findings, options } = report;
    const problems = this.problems.set(
      uri,
      findings,
      ({ start, end }) => new Range(positionAt(start), positionAt(end)),
    );
    return { problems, concurrency: options.concurrency };
  }

  private async read(uri: Uri): Promise<string | undefined> {
    try {
      // No character takes more than three bytes, so a file past this need not be read to be skipped.
      if ((await workspace.fs.stat(uri)).size > 3 * MAX_CHARACTERS)
        return void this.log.once(describeTooLarge(uri.fsPath));
      const decoded = decode(Buffer.from(await workspace.fs.readFile(uri)));
      if (decoded.kind === "unreadable") return void this.log.once(`Skipped ${uri.fsPath}: ${decoded.cause}.`);
      // The editor's columns start after a byte-order mark.
      return decoded.text.replace(/^\uFEFF/, "");
    } catch (error) {
      return void this.log.once(`Skipped ${uri.fsPath}: ${String(error)}`);
    }
  }
}

function positionsIn(text = ""): (offset: number) => Position {
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
  return (offset) => {
    const line = lineStarts.findLastIndex((start) => start <= offset);
    return new Position(line, offset - lineStarts[line]!);
  };
}
