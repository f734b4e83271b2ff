import { commands, Uri, type ExtensionContext } from "vscode";
import { Checker } from "./checker.js";
import { registerCodeActions } from "./code-actions.js";
import { CopyKeeper } from "./copy-keeper.js";
import { EngineThread } from "./engine-thread.js";
import { registerEslintNotice } from "./eslint-notice.js";
import { Fixer } from "./fixer.js";
import { followDocuments } from "./follow-documents.js";
import { registerHelpViewer } from "./help-viewer.js";
import { Log } from "./log.js";
import { previewFixes } from "./preview-fixes.js";
import { Problems } from "./problems.js";
import { scanWorkspace } from "./scan-workspace.js";
import { ScannedFiles } from "./scanned-files.js";
import { registerStatusItem } from "./status-item.js";

export function activate(context: ExtensionContext): void {
  const log = new Log();
  const engine = new EngineThread(context.asAbsolutePath("engine.cjs"));
  const problems = new Problems();
  const checker = new Checker(engine, problems, log);
  const scanned = new ScannedFiles(engine, checker, problems, log);
  const keeper = new CopyKeeper(engine, log);
  const fixer = new Fixer(engine, keeper, log);
  const preview = (uris: Uri[]) =>
    previewFixes(uris, { engine, checker, fixer, log }).catch((error) => log.failure(error));

  context.subscriptions.push(
    followDocuments(checker, problems, scanned),
    registerCodeActions(checker, fixer, log),
    registerStatusItem(checker),
    registerEslintNotice(checker, engine, context.workspaceState, log),
    registerHelpViewer(Uri.joinPath(context.extensionUri, "docs")),
    commands.registerCommand("headgate.scanWorkspace", () => scanWorkspace({ engine, scanned, log, preview })),
    keeper,
    checker,
    problems,
    engine,
    log,
  );
}
