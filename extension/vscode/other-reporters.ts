import { extensions, type Diagnostic, type Uri } from "vscode";
import { SOURCE } from "../../engine/vocabulary.js";
import { PLUGIN_NAME, type ExtensionNotice } from "../ts-plugin/protocol.js";

interface TypeScriptExtension {
  getAPI(version: 0): { configurePlugin(name: string, config: object): void } | undefined;
}

export function isFromEslint({ code }: Diagnostic): boolean {
  return /\bno-(?:unbounded-promise-all|floating-fan-out)\b/.test(String(typeof code === "object" ? code.value : code));
}

export function isFromPlugin({ source, code }: Diagnostic): boolean {
  return source === SOURCE && typeof code === "number";
}

/** No extension can take back another's diagnostics, so where ESLint reports, ask the plugin to keep quiet. */
export class PluginNotices {
  private readonly reportedByEslint = new Set<string>();
  private isPluginRunning = false;
  private lastSent = "";

  /** `others` are the file's diagnostics that are not ours. */
  update(uri: Uri, others: Diagnostic[]): void {
    if (others.some(isFromEslint)) this.reportedByEslint.add(uri.fsPath);
    else this.reportedByEslint.delete(uri.fsPath);
    this.isPluginRunning ||= others.some(isFromPlugin);
    if (this.isPluginRunning) this.send({ reportedByEslint: [...this.reportedByEslint] });
  }

  private send(notice: ExtensionNotice): void {
    const typescript = extensions.getExtension<TypeScriptExtension>("vscode.typescript-language-features");
    if (!typescript?.isActive || JSON.stringify(notice) === this.lastSent) return;
    this.lastSent = JSON.stringify(notice);
    typescript.exports.getAPI(0)?.configurePlugin(PLUGIN_NAME, { vscodeExtension: notice });
  }
}
