import { DiagnosticSeverity, workspace, type Uri } from "vscode";
import { SOURCE, type RuleOptions } from "../../engine/vocabulary.js";
import { DEFAULT_OPTIONS } from "../../project/options.js";

const SEVERITIES = new Map([
  ["error", DiagnosticSeverity.Error],
  ["information", DiagnosticSeverity.Information],
  ["hint", DiagnosticSeverity.Hint],
]);

export interface Settings {
  enable: boolean;
  severity: DiagnosticSeverity;
  /** Only those that the user set. A setting's default must not override headgate.json. */
  options: Partial<RuleOptions>;
}

export function settingsFor(uri: Uri): Settings {
  const section = workspace.getConfiguration(SOURCE, uri);
  const options = Object.keys(DEFAULT_OPTIONS).map((key) => {
    const { workspaceFolderValue, workspaceValue, globalValue } = section.inspect(key) ?? {};
    return [key, workspaceFolderValue ?? workspaceValue ?? globalValue];
  });
  return {
    enable: section.get("enable", true),
    severity: SEVERITIES.get(section.get("severity", "")) ?? DiagnosticSeverity.Warning,
    options: asPlainData(Object.fromEntries(options)),
  };
}

/** VS Code hands out proxies, which cannot be sent to another thread. */
export function asPlainData<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value));
}
