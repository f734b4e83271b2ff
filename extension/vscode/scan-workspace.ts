import { commands, Uri, window, workspace } from "vscode";
import { counted } from "../../cli/report.js";
import { isSafe } from "../../engine/vocabulary.js";
import type { Checker } from "./checker.js";
import type { EngineThread } from "./engine-thread.js";
import type { Fixer } from "./fixer.js";
import { eachWithProgress } from "./progress.js";
import type { ScannedFiles } from "./scanned-files.js";

interface Parts {
  engine: EngineThread;
  checker: Checker;
  fixer: Fixer;
  scanned: ScannedFiles;
}

/** Lists the problems of every file in the workspace, then offers to fix them through the refactor preview. */
export async function scanWorkspace({ engine, checker, fixer, scanned }: Parts): Promise<void> {
  const folders = workspace.workspaceFolders?.filter(({ uri }) => uri.scheme === "file") ?? [];
  if (folders.length === 0) return void window.showInformationMessage("Headgate: open a folder to scan.");

  const listFiles = async () => {
    const lists = await Promise.all(folders.map(({ uri }) => engine.call("listSourceFiles", uri.fsPath)));
    return [...new Set(lists.flat())].map((path) => Uri.file(path));
  };
  const fixable: Uri[] = [];
  const counts = { problems: 0, files: 0, safe: 0 };
  scanned.reset();
  const isComplete = await eachWithProgress("Headgate: scanning", listFiles(), async (uri) => {
    const { problems } = (await checker.checkFile(uri)) ?? {};
    if (!problems) return;
    const safe = problems.filter(isSafe).length;
    scanned.add(uri);
    if (safe > 0) fixable.push(uri);
    counts.problems += problems.length;
    counts.files++;
    counts.safe += safe;
  });
  if (!isComplete) return;
  if (counts.problems === 0) return void window.showInformationMessage("Headgate found no problems.");

  await commands.executeCommand("workbench.panel.markers.view.focus");
  const summary = `Headgate found ${counted(counts.problems, "problem")} in ${counted(counts.files, "file")}.`;
  const offer = counts.safe > 0 ? [`Preview ${counted(counts.safe, "safe fix", "safe fixes")}`] : [];
  // The command is done whether or not the user ever answers.
  void window.showInformationMessage(summary, ...offer).then((choice) => {
    if (choice) void fixer.fixWithPreview(fixable);
  });
}
