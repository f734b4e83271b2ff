import { commands, Uri, type ExtensionContext } from "vscode";
import { Checker } from "./checker.js";
import { registerCodeActions } from "./code-actions.js";
import { CopyKeeper } from "./copy-keeper.js";
import { EngineThread } from "./engine-thread.js";
import { Fixer } from "./fixer.js";
import { followDocuments } from "./follow-documents.js";
import { Log } from "./log.js";
import { Problems } from "./problems.js";
import { scanWorkspace } from "./scan-workspace.js";
import { ScannedFiles } from "./scanned-files.js";

export function activate(context: ExtensionContext): void {
  const log = new Log();
  const engine = new EngineThread(context.asAbsolutePath("engine.cjs"), () => log.info("Loading the parser."));
  const problems = new Problems(Uri.joinPath(context.extensionUri, "docs", "rule.md"));
  const checker = new Checker(engine, problems, log);
  const scanned = new ScannedFiles(checker, problems);
  const keeper = new CopyKeeper(log);
  const fixer = new Fixer(engine, checker, keeper, log);

  context.subscriptions.push(
    followDocuments(checker, problems, scanned),
    registerCodeActions(checker, fixer),
    commands.registerCommand("headgate.scanWorkspace", () => scanWorkspace({ engine, checker, fixer, scanned })),
    keeper,
    scanned,
    problems,
    engine,
    log,
  );
}
