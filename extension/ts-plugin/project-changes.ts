// What the rules read beyond the file that they check, as tsserver knows it.
import { join, resolve } from "node:path";
import type ts from "typescript";
import { BASELINE_NAME } from "../../project/baseline.js";
import { CONFIG_NAME } from "../../project/config.js";
import { setUnsavedTexts } from "../../project/current-text.js";
import { enclosingFolders } from "../../project/paths.js";

// TypeScript polls for a file that does not exist.
const POLL_MS = 500;

/** Lets the rules read the files that the client has open as the client has them. */
export function readOpenFilesFrom(service: ts.server.ProjectService): void {
  setUnsavedTexts({
    get(path) {
      const script = service.getScriptInfo(path);
      const snapshot = script?.isScriptOpen() ? script.getSnapshot() : undefined;
      return snapshot?.getText(0, snapshot.getLength());
    },
    keys: () =>
      [...service.openFiles.keys()].map((path) => resolve(service.getScriptInfoForPath(path)?.fileName ?? path)),
  });
}

/** Has the client ask for diagnostics again when a headgate.json or a baseline above a checked file comes, changes or goes. */
export function watchConfigs({ serverHost, project }: ts.server.PluginCreateInfo) {
  const watchers = new Map<string, ts.FileWatcher[]>();
  const watch = (path: string) => serverHost.watchFile(path, () => project.refreshDiagnostics(), POLL_MS);
  return {
    watchAbove(fileName: string): void {
      for (const folder of enclosingFolders(resolve(fileName, ".."))) {
        if (watchers.has(folder)) return;
        watchers.set(folder, [watch(join(folder, CONFIG_NAME)), watch(join(folder, BASELINE_NAME))]);
      }
    },
    close: () => [...watchers.values()].flat().forEach((watcher) => watcher.close()),
  };
}
