import {
  Disposable,
  languages,
  LanguageStatusSeverity,
  Uri,
  window,
  workspace,
  type Command,
  type TextDocument,
} from "vscode";
import { counted } from "../../project/wording.js";
import { isSafe } from "../offers.js";
import type { Checker, Verdict } from "./checker.js";
import { helpAddress } from "./help-viewer.js";
import { asPlainText } from "./log.js";
import { isSupported, SUPPORTED_DOCUMENTS } from "./sources.js";

/** Says, beside the language in the status bar, whether the active file is checked, and if not, why. */
export function registerStatusItem(checker: Checker): Disposable {
  const item = languages.createLanguageStatusItem("headgate.status", SUPPORTED_DOCUMENTS);
  item.name = "Headgate";
  item.text = "Headgate";

  function show(document: TextDocument, verdict: Verdict | undefined): void {
    if (!verdict || document !== window.activeTextEditor?.document) return;
    item.busy = false;
    const isFaulty = verdict.kind === "failed" || verdict.fault;
    item.severity = isFaulty ? LanguageStatusSeverity.Error : LanguageStatusSeverity.Information;
    item.text = verdict.kind === "checked" ? "Headgate: checked" : "Headgate: not checked";
    item.detail = asPlainText(detailOf(verdict));
    item.command = commandFor(
      verdict.fault?.config?.file ?? (verdict.kind === "checked" ? verdict.configFile : undefined),
    );
  }

  async function follow(document: TextDocument | undefined): Promise<void> {
    if (!document || !isSupported(document)) return;
    Object.assign(item, { busy: true, text: "Headgate", detail: "checking" });
    show(document, await checker.verdictOn(document));
  }

  void follow(window.activeTextEditor?.document);
  return Disposable.from(
    item,
    checker.onDidCheck(({ document, verdict }) => show(document, verdict)),
    window.onDidChangeActiveTextEditor((editor) => follow(editor?.document)),
  );
}

function detailOf(verdict: Verdict): string {
  if (verdict.kind !== "checked") return verdict.why;
  const { problems, fault } = verdict;
  if (problems.length === 0) return "no problems";
  if (fault) return `${counted(problems.length, "problem")}. ${fault.message}`;
  return `${counted(problems.length, "problem")}, ${problems.filter(isSafe).length} with a safe fix`;
}

function commandFor(configFile: string | undefined): Command {
  return configFile
    ? {
        title: `Open ${workspace.asRelativePath(configFile)}`,
        command: "vscode.open",
        arguments: [Uri.file(configFile)],
      }
    : { title: "Help", command: "vscode.open", arguments: [helpAddress("editors.md")] };
}
