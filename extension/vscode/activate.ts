import { commands, Uri, type ExtensionContext } from "vscode";
import { BulkFixer } from "./bulk-fixer.js";
import { Checker } from "./checker.js";
import { registerCodeActions } from "./code-actions.js";
import { CopyKeeper } from "./copy-keeper.js";
import { DeliveryChoice } from "./delivery-choice.js";
import { EngineThread } from "./engine-thread.js";
import { registerEslintNotice } from "./eslint-notice.js";
import { Fixer } from "./fixer.js";
import { followDocuments } from "./follow-documents.js";
import { helpAddress, registerHelpViewer } from "./help-viewer.js";
import { registerHover } from "./hover.js";
import { Log } from "./log.js";
import { OptionProblems } from "./option-problems.js";
import { PackageAdder } from "./package-adder.js";
import { previewFixes } from "./preview-fixes.js";
import { Problems } from "./problems.js";
import { SaveHold } from "./save-hold.js";
import { scanAndPreview, scanWorkspace } from "./scan-workspace.js";
import { ScannedFiles } from "./scanned-files.js";
import { registerStatusItem } from "./status-item.js";

export function activate(context: ExtensionContext): void {
  const log = new Log();
  const engine = new EngineThread(context.asAbsolutePath("engine.cjs"));
  const problems = new Problems();
  const optionProblems = new OptionProblems(engine, log);
  const checker = new Checker(engine, problems, optionProblems, log);
  const scanned = new ScannedFiles(engine, checker, problems, optionProblems, log);

  const keeper = new CopyKeeper(engine, log);
  const choice = new DeliveryChoice(context.workspaceState);
  const adder = new PackageAdder(context);
  const hold = new SaveHold();
  const fixer = new Fixer(engine, keeper, choice, adder, log);
  const bulk = new BulkFixer({ fixer, checker, keeper, adder, hold, log });

  const tell = (error: unknown) => log.failure(error);
  const preview = (uris: Uri[]) => previewFixes(uris, { engine, checker, choice, adder, bulk, log }).catch(tell);
  const scanning = { engine, scanned, log, preview };
  const palette = {
    scanWorkspace: () => scanWorkspace(scanning),
    previewFixes: () => scanAndPreview(scanning),
    undoFixes: () => bulk.undo().catch(tell),
    clearScan: () => scanned.reset(),
    chooseDelivery: () => choice.askAgain(),
    showOutput: () => log.show(),
    openManual: () => commands.executeCommand("vscode.open", helpAddress("editors.md")),
  };

  context.subscriptions.push(
    followDocuments(checker, problems, optionProblems, scanned),
    registerCodeActions(checker, fixer, hold, log),
    registerHover(checker, engine),
    registerStatusItem(checker),
    registerEslintNotice(checker, engine, context.workspaceState, log),
    registerHelpViewer(Uri.joinPath(context.extensionUri, "docs")),
    ...Object.entries(palette).map(([name, run]) => commands.registerCommand(`headgate.${name}`, run)),
    hold,
    keeper,
    checker,
    problems,
    optionProblems,
    engine,
    log,
  );
}
