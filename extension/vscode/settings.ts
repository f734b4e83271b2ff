import { DiagnosticSeverity, workspace, type Uri } from "vscode";
import { SOURCE, type RuleOptions } from "../../engine/vocabulary.js";
import { DEFAULT_OPTIONS } from "../../project/options.js";
import type { Preference } from "../worker/provision.js";

const SEVERITIES = new Map([
  ["error", DiagnosticSeverity.Error],
  ["warning", DiagnosticSeverity.Warning],
  ["information", DiagnosticSeverity.Information],
  ["hint", DiagnosticSeverity.Hint],
]);

export interface Settings {
  enable: boolean;
  /** Nothing, where it goes by the risk. */
  severity: DiagnosticSeverity | undefined;
  delivery: Preference;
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
    severity: SEVERITIES.get(section.get("severity", "")),
    delivery: (["package", "copy"] as const).find((known) => known === section.get("delivery")) ?? "ask",
    options: asPlainData(Object.fromEntries(options)),
  };
}

/** VS Code hands out proxies, which cannot be sent to another thread. */
export function asPlainData<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value));
}
