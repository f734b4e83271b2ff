import { commands, window, workspace, type Uri, type WorkspaceFolder } from "vscode";
import { counted } from "../../project/wording.js";
import { isSafe } from "../offers.js";
import type { EngineThread } from "./engine-thread.js";
import type { Log } from "./log.js";
import { withProgress } from "./progress.js";
import { byFolder, type ScannedFiles, type Step } from "./scanned-files.js";
import { asPlainData } from "./settings.js";

const SHOW_SKIPPED = "Show skipped files";

interface Parts {
  engine: EngineThread;
  scanned: ScannedFiles;
  log: Log;
  preview(uris: Uri[]): Promise<void>;
}

/** Lists the problems of every file in the workspace, then offers to fix them through the refactor preview. */
export async function scanWorkspace({ engine, scanned, log, preview }: Parts): Promise<void> {
  const folders = workspace.workspaceFolders?.filter(({ uri }) => uri.scheme === "file") ?? [];
  if (folders.length === 0) return void window.showInformationMessage("Headgate: open a folder to scan.");

  const filesIn = ({ uri }: WorkspaceFolder) =>
    engine.call("filesToScan", uri.fsPath, asPlainData(workspace.getConfiguration("files", uri).get("exclude", {})));
  const total: Step = { count: 0, found: [], skipped: 0 };
  scanned.reset();
  const isComplete = await withProgress("Headgate: scanning", async (advance) => {
    const all = [...new Set((await Promise.all(folders.map(filesIn))).flat())];
    for (const paths of byFolder(all)) {
      for await (const { count, found, skipped } of scanned.check(paths)) {
        total.count += count;
        total.found.push(...found);
        total.skipped += skipped;
        if (!advance(total.count, all.length)) return;
      }
    }
  });
  if (!isComplete) return;

  const findings = total.found.flatMap((file) => file.findings);
  const fixable = total.found.filter((file) => file.findings.some(isSafe)).map(({ uri }) => uri);
  const offers = [
    ...(fixable.length > 0 ? [`Preview ${counted(findings.filter(isSafe).length, "safe fix", "safe fixes")}`] : []),
    ...(total.skipped > 0 ? [SHOW_SKIPPED] : []),
  ];
  if (findings.length > 0) await commands.executeCommand("workbench.panel.markers.view.focus");
  // The command is done whether or not the user ever answers.
  void window.showInformationMessage(summaryOf(total, findings.length), ...offers).then((choice) => {
    if (choice === SHOW_SKIPPED) log.show();
    else if (choice) void preview(fixable);
  });
}

function summaryOf({ found, skipped }: Step, problems: number): string {
  const what = problems > 0 ? `${counted(problems, "problem")} in ${counted(found.length, "file")}` : "no problems";
  return `Headgate found ${what}.${skipped > 0 ? ` It could not check ${counted(skipped, "file")}.` : ""}`;
}
