import { DiagnosticSeverity, workspace, type Uri } from "vscode";
import { SOURCE, type RuleOptions } from "../../engine/vocabulary.js";

const SEVERITIES = new Map([
  ["error", DiagnosticSeverity.Error],
  ["information", DiagnosticSeverity.Information],
  ["hint", DiagnosticSeverity.Hint],
]);

export interface Settings {
  enable: boolean;
  severity: DiagnosticSeverity;
  options: Partial<RuleOptions>;
}

export function settingsFor(uri: Uri): Settings {
  const section = workspace.getConfiguration(SOURCE, uri);
  // VS Code hands out proxies, which cannot be sent to another thread.
  const read = (key: string) => JSON.parse(JSON.stringify(section.get(key)));
  return {
    enable: read("enable"),
    severity: SEVERITIES.get(read("severity")) ?? DiagnosticSeverity.Warning,
    options: {
      concurrency: read("concurrency"),
      maxItems: read("maxItems"),
      runtime: read("runtime"),
      limiters: read("limiters"),
    },
  };
}
