import {
  CodeAction,
  CodeActionKind,
  CodeActionTriggerKind,
  commands,
  Disposable,
  languages,
  Uri,
  window,
  workspace,
  type CodeActionContext,
  type Range,
  type TextDocument,
} from "vscode";
import { SOURCE } from "../../engine/vocabulary.js";
import { FIX_ALL_TITLE, IGNORES, isSafe, rewritesFor, type RewriteOffer } from "../offers.js";
import type { Checked, Checker } from "./checker.js";
import type { FixChoices, Fixer } from "./fixer.js";
import type { Log } from "./log.js";
import type { Problem } from "./problems.js";
import { openDocumentAt, SUPPORTED_DOCUMENTS } from "./sources.js";

const FIX_ALL_KIND = CodeActionKind.SourceFixAll.append(SOURCE);
const FIX_ALL_COMMAND = "headgate.fixAll";
const QUICK_FIX_COMMAND = "_headgate.quickFix";

interface QuickFix extends FixChoices {
  uri: string;
  version: number;
  request: RewriteOffer["request"] | { kind: (typeof IGNORES)[number]["kind"]; at: number };
  asksForLimit?: boolean;
}

/** An action holds a command, never an edit: the edit is made when it is chosen, from the text and files of then. */
export function registerCodeActions(checker: Checker, fixer: Fixer, log: Log): Disposable {
  async function provideCodeActions(document: TextDocument, range: Range, context: CodeActionContext) {
    return context.only?.intersects(FIX_ALL_KIND)
      ? sourceActions(document, context)
      : quickFixesAt(document, range, context);
  }

  async function sourceActions(document: TextDocument, context: CodeActionContext): Promise<CodeAction[]> {
    const checked = await checker.checkDocument(document);
    if (!checked?.problems.some(isSafe)) return [];
    const newFile = await fixer.newFileFor(checked);
    const isSeen =
      context.only!.value === CodeActionKind.Source.value && context.triggerKind === CodeActionTriggerKind.Invoke;
    if (isSeen) return [fixAllAction(document, FIX_ALL_KIND, newFile, newFile)];
    if (FIX_ALL_KIND.contains(context.only!) || isNamedOnSave(document))
      return [fixAllAction(document, FIX_ALL_KIND, newFile)];
    // Whoever turned on `source.fixAll` did so for other tools, and expects no new file.
    if (!newFile) return [fixAllAction(document, FIX_ALL_KIND, undefined, false)];
    fixer.leftForLackOf(newFile, document);
    return [];
  }

  async function quickFixesAt(document: TextDocument, range: Range, { triggerKind }: CodeActionContext) {
    // The editor asks at every keystroke, and asks again once the diagnostics have changed.
    const isAsked = triggerKind === CodeActionTriggerKind.Invoke;
    const checked = isAsked || checker.hasSeen(document) ? await checker.checkDocument(document) : undefined;
    if (!checked) return [];
    const lines = range.with(range.start.with({ character: 0 }), document.lineAt(range.end.line).range.end);
    const touching = (area: Range) => checked.problems.filter(({ diagnostic }) => diagnostic.range.intersection(area));
    const problems = touching(range).length > 0 ? touching(range) : touching(lines);

    const newFile = problems.some(({ rewrite }) => rewrite) ? await fixer.newFileFor(checked) : undefined;
    const actions = problems.flatMap((problem) => quickFixes(checked, problem, newFile));
    const offersAll = problems.some(isSafe) && checked.problems.filter(isSafe).length > 1;
    return offersAll ? [...actions, fixAllAction(document, CodeActionKind.QuickFix, newFile, newFile)] : actions;
  }

  async function runQuickFix({ uri, version, request, asksForLimit, ...choices }: QuickFix): Promise<void> {
    const document = openDocumentAt(Uri.parse(uri));
    const checked = document?.version === version ? await checker.checkDocument(document) : undefined;
    if (!checked) return;
    if (request.kind === "ignore" || request.kind === "ignore-file")
      return fixer.ignore(checked, request.kind, request.at);
    if (!asksForLimit) return fixer.fix(checked, request, choices);
    const asked = checked.report.findings.find(({ start }) => "at" in request && start === request.at);
    const concurrency = asked?.limit && (await askForLimit(asked.limit));
    if (concurrency !== undefined) return fixer.fix(checked, request, { ...choices, overrides: { concurrency } });
  }

  async function runFixAll(uri?: unknown, newFile?: FixChoices["newFile"]): Promise<void> {
    const document = uri instanceof Uri ? openDocumentAt(uri) : window.activeTextEditor?.document;
    const checked = document && (await checker.checkDocument(document));
    if (checked?.problems.some(isSafe)) await fixer.fix(checked, { kind: "all" }, { imports: "limiter", newFile });
  }

  const tell = (error: unknown) => log.failure(error);
  const metadata = { providedCodeActionKinds: [CodeActionKind.QuickFix, FIX_ALL_KIND] };
  return Disposable.from(
    languages.registerCodeActionsProvider(SUPPORTED_DOCUMENTS, { provideCodeActions }, metadata),
    commands.registerCommand(QUICK_FIX_COMMAND, (fix: QuickFix) => runQuickFix(fix).catch(tell)),
    commands.registerCommand(FIX_ALL_COMMAND, (...args: Parameters<typeof runFixAll>) =>
      runFixAll(...args).catch(tell),
    ),
  );
}

/** Where `source.fixAll` is set as well, the editor asks for that kind alone. */
function isNamedOnSave(document: TextDocument): boolean {
  const kinds = workspace
    .getConfiguration("editor", document)
    .get<string[] | Record<string, unknown>>("codeActionsOnSave");
  if (Array.isArray(kinds)) return kinds.includes(FIX_ALL_KIND.value);
  const setting = kinds?.[FIX_ALL_KIND.value];
  return !!setting && setting !== "never";
}

function quickFixes({ document, version }: Checked, problem: Problem, newFile: string | undefined): CodeAction[] {
  function action(title: string, fix: Omit<QuickFix, "uri" | "version">): CodeAction {
    const argument: QuickFix = { ...fix, uri: document.uri.toString(), version };
    return Object.assign(
      new CodeAction(naming(fix.imports === "limiter" ? newFile : undefined, title), CodeActionKind.QuickFix),
      {
        command: { title, command: QUICK_FIX_COMMAND, arguments: [argument] },
        diagnostics: [problem.diagnostic],
        isPreferred: fix.request.kind === "limit" && !fix.asksForLimit,
      },
    );
  }
  const rewrites = rewritesFor(problem).flatMap(({ title, ...offer }) => {
    const fixed = action(title, { ...offer, newFile });
    const asking = title.replace(`${problem.limit} at a time`, "N at a time");
    return asking === title ? [fixed] : [fixed, action(`${asking}...`, { ...offer, newFile, asksForLimit: true })];
  });
  const ignores = IGNORES.map(({ kind, title }) =>
    action(title, { request: { kind, at: problem.start }, imports: "nothing" }),
  );
  return [...rewrites, ...ignores];
}

function fixAllAction(
  document: TextDocument,
  kind: CodeActionKind,
  named?: string,
  newFile?: FixChoices["newFile"],
): CodeAction {
  const command = { title: FIX_ALL_TITLE, command: FIX_ALL_COMMAND, arguments: [document.uri, newFile] };
  return Object.assign(new CodeAction(naming(named, FIX_ALL_TITLE), kind), { command });
}

function naming(newFile: string | undefined, title: string): string {
  return newFile ? `${title} (creates ${workspace.asRelativePath(newFile)})` : title;
}

async function askForLimit(initial: number): Promise<number | undefined> {
  const isLimit = (text: string) => /^\s*\d+\s*$/.test(text) && Number.isSafeInteger(Number(text)) && Number(text) > 0;
  const answer = await window.showInputBox({
    prompt: "How many may run at a time?",
    value: String(initial),
    validateInput: (text) => (isLimit(text) ? undefined : "Enter a whole number, 1 or more."),
  });
  return answer !== undefined && isLimit(answer) ? Number(answer) : undefined;
}
