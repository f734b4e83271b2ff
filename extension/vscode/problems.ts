import {
  Diagnostic,
  DiagnosticRelatedInformation,
  DiagnosticSeverity,
  languages,
  Location,
  Range,
  Uri,
  type Position,
  type TextDocumentChangeEvent,
} from "vscode";
import { SOURCE, type Finding, type Related } from "../../engine/vocabulary.js";
import { isSamePath } from "../../project/paths.js";
import { isPressing, withoutBackticks } from "../offers.js";
import { helpAddress } from "./help-viewer.js";
import { isFromEslint, isFromPlugin, PluginNotices } from "./other-reporters.js";
import { settingsFor } from "./settings.js";
import { keyOf } from "./sources.js";

export interface Problem extends Finding {
  diagnostic: Diagnostic;
}

/** Shows our findings in the editor and the Problems panel, except those that another tool shows already. */
export class Problems {
  private readonly collection = languages.createDiagnosticCollection(SOURCE);
  private readonly found = new Map<string, { uri: Uri; diagnostics: Diagnostic[] }>();
  private readonly ours = new WeakSet<Diagnostic>();
  private readonly movedStarts = new WeakMap<Diagnostic, Position>();
  private readonly notices = new PluginNotices();
  private readonly listener = languages.onDidChangeDiagnostics(({ uris }) => uris.forEach((uri) => this.show(uri)));

  /** `path` is what the engine knows the text by, which for a notebook cell or an untitled file is no real file. */
  set(uri: Uri, path: string, findings: Finding[], positionAt: (offset: number) => Position): Problem[] {
    if (findings.length === 0) {
      this.clear(uri);
      return [];
    }
    const rangeOf = (start: number, end: number) => new Range(positionAt(start), positionAt(end));
    const placeOf = ({ file, range, start, end }: Related["location"]) =>
      isSamePath(file, path)
        ? new Location(uri, rangeOf(...range))
        : new Location(Uri.file(file), new Range(start.line - 1, start.column, end.line - 1, end.column));

    const { severity: chosen } = settingsFor(uri);
    const problems = findings.map((finding) => {
      const range = rangeOf(finding.start, finding.end);
      const diagnostic = new Diagnostic(range, withoutBackticks(finding.message), severityOf(finding, chosen));
      diagnostic.source = SOURCE;
      diagnostic.code = { value: finding.ruleId.replace(`${SOURCE}/`, ""), target: helpAddress(finding.help) };
      diagnostic.relatedInformation = finding.related.map(
        ({ location, message }) => new DiagnosticRelatedInformation(placeOf(location), withoutBackticks(message)),
      );
      this.ours.add(diagnostic);
      return { ...finding, diagnostic };
    });
    // The file may be listed under another spelling of its path.
    if (this.found.get(keyOf(uri))?.uri.toString() !== uri.toString()) this.clear(uri);
    this.found.set(keyOf(uri), { uri, diagnostics: problems.map(({ diagnostic }) => diagnostic) });
    this.show(uri);
    return problems;
  }

  clear(uri: Uri): void {
    const listed = this.found.get(keyOf(uri));
    this.found.delete(keyOf(uri));
    if (listed) this.collection.delete(listed.uri);
  }

  /** ESLint may run on save alone. Until then its markers move with the text, but its diagnostics' ranges do not. */
  followEdit({ document, contentChanges }: TextDocumentChangeEvent): void {
    for (const diagnostic of this.reportedByOthers(document.uri)) {
      const start = contentChanges.reduce((at, { range, text }) => moved(at, range, text), this.startOf(diagnostic));
      this.movedStarts.set(diagnostic, start);
    }
  }

  dispose(): void {
    this.listener.dispose();
    this.collection.dispose();
  }

  private show(uri: Uri): void {
    const others = this.reportedByOthers(uri);
    this.notices.update(uri, others);
    const listed = this.found.get(keyOf(uri));
    if (listed?.uri.toString() !== uri.toString()) return;
    const spelled = ({ line, character }: Position) => `${line}:${character}`;
    // The Problems panel lists no hints, and the plugin has nothing between a hint and a warning.
    const listedByOthers = others.filter(({ severity }) => severity !== DiagnosticSeverity.Hint);
    const taken = new Set(listedByOthers.map((diagnostic) => spelled(this.startOf(diagnostic))));
    const wanted = listed.diagnostics.filter(({ range }) => !taken.has(spelled(range.start)));
    const shown = this.collection.get(uri) ?? [];
    // Setting them fires the event that led here.
    if (wanted.length === shown.length && wanted.every((diagnostic, index) => diagnostic === shown[index])) return;
    this.collection.set(uri, wanted.length > 0 ? wanted : undefined);
  }

  private reportedByOthers(uri: Uri): Diagnostic[] {
    return languages.getDiagnostics(uri).filter((it) => !this.ours.has(it) && (isFromEslint(it) || isFromPlugin(it)));
  }

  private startOf(diagnostic: Diagnostic): Position {
    return this.movedStarts.get(diagnostic) ?? diagnostic.range.start;
  }
}

function severityOf(finding: Finding, chosen: DiagnosticSeverity | undefined): DiagnosticSeverity {
  if (chosen === undefined) return isPressing(finding) ? DiagnosticSeverity.Warning : DiagnosticSeverity.Information;
  // What does not fail CI is never shown as an error.
  return finding.severity === "warn" && chosen === DiagnosticSeverity.Error ? DiagnosticSeverity.Warning : chosen;
}

function moved(position: Position, replaced: Range, text: string): Position {
  if (replaced.end.isAfter(position)) return position;
  const lines = text.split("\n");
  const line = position.line - replaced.end.line + replaced.start.line + lines.length - 1;
  if (replaced.end.line < position.line) return position.with(line);
  const textEnd = (lines.length === 1 ? replaced.start.character : 0) + lines.at(-1)!.length;
  return position.with(line, textEnd + position.character - replaced.end.character);
}
