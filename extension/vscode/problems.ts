import { Diagnostic, languages, type Range, type TextDocumentChangeEvent, type Position, type Uri } from "vscode";
import { RULE_NAME, SOURCE, type Finding } from "../../engine/vocabulary.js";
import { isFromEslint, isFromPlugin, PluginNotices } from "./other-reporters.js";
import { settingsFor } from "./settings.js";

export interface Problem extends Finding {
  diagnostic: Diagnostic;
}

/** Shows our findings in the editor and the Problems panel, except those that another tool shows already. */
export class Problems {
  private readonly collection = languages.createDiagnosticCollection(SOURCE);
  private readonly found = new Map<string, Diagnostic[]>();
  private readonly ours = new WeakSet<Diagnostic>();
  private readonly movedStarts = new WeakMap<Diagnostic, Position>();
  private readonly notices = new PluginNotices();
  private readonly listener = languages.onDidChangeDiagnostics(({ uris }) => uris.forEach((uri) => this.show(uri)));

  constructor(private readonly rulePage: Uri) {}

  set(uri: Uri, findings: Finding[], rangeOf: (finding: Finding) => Range): Problem[] {
    const { severity } = settingsFor(uri);
    const problems = findings.map((finding) => {
      const diagnostic = new Diagnostic(rangeOf(finding), finding.message, severity);
      diagnostic.source = SOURCE;
      diagnostic.code = { value: RULE_NAME, target: this.rulePage };
      this.ours.add(diagnostic);
      return { ...finding, diagnostic };
    });
    this.found.set(
      uri.toString(),
      problems.map(({ diagnostic }) => diagnostic),
    );
    this.show(uri);
    return problems;
  }

  clear(uri: Uri): void {
    if (this.found.delete(uri.toString())) this.collection.delete(uri);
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
    const keyOf = ({ line, character }: Position) => `${line}:${character}`;
    const taken = new Set(others.map((diagnostic) => keyOf(this.startOf(diagnostic))));
    const wanted = this.found.get(uri.toString())?.filter(({ range }) => !taken.has(keyOf(range.start))) ?? [];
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

function moved(position: Position, replaced: Range, text: string): Position {
  if (replaced.end.isAfter(position)) return position;
  const lines = text.split("\n");
  const line = position.line - replaced.end.line + replaced.start.line + lines.length - 1;
  if (replaced.end.line < position.line) return position.with(line);
  const textEnd = (lines.length === 1 ? replaced.start.character : 0) + lines.at(-1)!.length;
  return position.with(line, textEnd + position.character - replaced.end.character);
}
