import { commands, window, workspace, type Uri, type WorkspaceFolder } from "vscode";
import type { Finding } from "../../engine/vocabulary.js";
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
export async function scanWorkspace(parts: Parts): Promise<void> {
  const total = await scan(parts);
  if (!total) return;
  const findings = total.found.flatMap((file) => file.findings);
  const safe = findings.filter(isSafe).length;
  const offers = [
    ...(safe > 0 ? [`Preview ${counted(safe, "safe fix", "safe fixes")}`] : []),
    ...(total.skipped > 0 ? [SHOW_SKIPPED] : []),
  ];
  if (findings.length > 0 || total.skipped > 0) await commands.executeCommand("workbench.panel.markers.view.focus");
  // The command is done whether or not the user ever answers.
  void window.showInformationMessage(summaryOf(total, findings), ...offers).then((choice) => {
    if (choice === SHOW_SKIPPED) parts.log.show();
    else if (choice) void parts.preview(fixableIn(total));
  });
}

/** It scans first, so that the preview misses no call that is newer than the last scan. */
export async function scanAndPreview(parts: Parts): Promise<void> {
  const total = await scan(parts);
  if (total) void parts.preview(fixableIn(total));
}

/** Nothing, if it was cancelled, cleared or overtaken by another. */
async function scan({ engine, scanned }: Parts): Promise<Step | undefined> {
  const folders = workspace.workspaceFolders?.filter(({ uri }) => uri.scheme === "file") ?? [];
  if (folders.length === 0) return void window.showInformationMessage("Headgate: open a folder to scan.");

  const filesIn = ({ uri }: WorkspaceFolder) =>
    engine.call("filesToScan", uri.fsPath, asPlainData(workspace.getConfiguration("files", uri).get("exclude", {})));
  const total: Step = { count: 0, found: [], skipped: 0 };
  let all: string[] = [];
  const isComplete = await withProgress("Headgate: scanning", async (advance) => {
    all = [...new Set((await Promise.all(folders.map(filesIn))).flat())];
    scanned.reset(all);
    for (const paths of byFolder(all)) {
      if (!scanned.isLatest(all)) return;
      for await (const { count, found, skipped } of scanned.check(paths)) {
        total.count += count;
        total.found.push(...found);
        total.skipped += skipped;
        if (!advance(total.count, all.length)) return;
      }
    }
  });
  // What the user cancelled must not start again when an option changes.
  if (!isComplete && scanned.isLatest(all)) scanned.narrow();
  return isComplete && scanned.isLatest(all) ? total : undefined;
}

function fixableIn({ found }: Step): Uri[] {
  return found.filter(({ findings }) => findings.some(isSafe)).map(({ uri }) => uri);
}

function summaryOf({ found, skipped }: Step, findings: Finding[]): string {
  const high = findings.filter(({ risk }) => risk === "high").length;
  const where = `${counted(findings.length, "problem")} in ${counted(found.length, "file")}, ${high || "none"} of high risk`;
  const unchecked = skipped > 0 ? ` It could not check ${counted(skipped, "file")}.` : "";
  return `Headgate found ${findings.length > 0 ? where : "no problems"}.${unchecked}`;
}
