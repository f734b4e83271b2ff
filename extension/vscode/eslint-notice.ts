import { dirname } from "node:path";
import { Uri, window, workspace, type Disposable, type Memento } from "vscode";
import { pathKey } from "../../project/paths.js";
import type { Checker } from "./checker.js";
import type { EngineThread } from "./engine-thread.js";
import { asPlainText, type Log } from "./log.js";

const CREATE = "Create headgate.json";

/** ESLint's config cannot be read without running it. So say once for each that its options may differ from ours. */
export function registerEslintNotice(checker: Checker, engine: EngineThread, said: Memento, log: Log): Disposable {
  const searched = new Set<string>();

  async function noticeFor(path: string): Promise<void> {
    const config = await engine.call("eslintConfigAlone", path);
    const key = `eslintNotice:${pathKey(config ?? "")}`;
    if (!config || said.get(key)) return;
    void said.update(key, true);
    const message =
      `${asPlainText(workspace.asRelativePath(config))} names Headgate's rule, but the editor cannot read its options, so they may differ. ` +
      "ESLint, the command and the editor all follow a headgate.json.";
    if ((await window.showInformationMessage(message, CREATE)) !== CREATE) return;
    await window.showTextDocument(Uri.file(await engine.call("createConfig", config)));
  }

  return checker.onDidCheck(({ document, verdict }) => {
    if (verdict.kind !== "checked" || verdict.configFile || document.uri.scheme !== "file") return;
    const folder = dirname(verdict.source.path);
    if (searched.size < searched.add(folder).size) noticeFor(verdict.source.path).catch((error) => log.failure(error));
  });
}
