import { join, resolve } from "node:path";
import { packedProject, Project, root } from "../../support/packed-project.js";

const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "update.mode": "none",
  "typescript.disableAutomaticTypeAcquisition": true,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
};

/** Fresh folders for one run of the editor, and what the suite is told through its environment. */
export function createSession({ vsixPath, isTrusted, grep = "", screenshots }) {
  // The workspace has nothing in node_modules, so tsserver is shown the packed plugin elsewhere.
  const settings = { ...SETTINGS, "typescript.tsserver.pluginPaths": [packedProject().directory] };
  const scratch = new Project({
    "report.txt": "",
    "user/User/settings.json": settings,
    "user/Machine/settings.json": settings,
    "workspace/.vscode/settings.json": {},
  });
  const resultsPath = scratch.path("results.json");
  const reportPath = scratch.path("report.txt");
  const suiteFolder = join(root, "test/editor/suite");
  return {
    vsixPath,
    isTrusted,
    resultsPath,
    reportPath,
    suiteFolder,
    suiteEntry: join(suiteFolder, "run.cjs"),
    workspace: scratch.path("workspace"),
    profileArguments: [`--user-data-dir=${scratch.path("user")}`, `--extensions-dir=${scratch.path("extensions")}`],
    configPath: scratch.path("config.yaml"),
    env: {
      HEADGATE_SUITE: JSON.stringify({
        resultsPath,
        reportPath,
        isTrusted,
        grep,
        logs: scratch.path("user/logs"),
        screenshots: screenshots && resolve(screenshots),
      }),
    },
  };
}
