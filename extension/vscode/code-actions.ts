import {
  CodeAction,
  CodeActionKind,
  commands,
  Disposable,
  languages,
  Uri,
  window,
  type CodeActionContext,
  type Range,
  type TextDocument,
} from "vscode";
import { FIX_ALL_TITLE, IGNORE_TITLE, isSafe, rewriteTitle, SOURCE, type Rewrite } from "../../engine/vocabulary.js";
import type { Checker } from "./checker.js";
import type { Fixer } from "./fixer.js";
import type { Problem } from "./problems.js";
import { openDocumentAt, SUPPORTED_DOCUMENTS } from "./sources.js";

const FIX_ALL_KIND = CodeActionKind.SourceFixAll.append(SOURCE);
const FIX_ALL_COMMAND = "headgate.fixAll";
const QUICK_FIX_COMMAND = "_headgate.quickFix";

interface QuickFix {
  uri: string;
  version: number;
  request: { kind: Rewrite | "ignore"; at: number };
  /** Ask the user for the limit, starting from this one. */
  askFrom?: number;
}

/** An action holds a command, never an edit: the edit is made when it is chosen, from the text and files of then. */
export function registerCodeActions(checker: Checker, fixer: Fixer): Disposable {
  async function provideCodeActions(document: TextDocument, range: Range, { only }: CodeActionContext) {
    if (only?.intersects(FIX_ALL_KIND)) {
      const checked = await checker.checkDocument(document);
      return checked?.problems.some(isSafe) ? [fixAllAction(document, FIX_ALL_KIND)] : [];
    }
    // The editor asks at every move of the cursor, and most lines need no parse to be ruled out.
    const lines = document.validateRange(range.with(range.start.with({ character: 0 }), range.end.translate(0, 1e6)));
    if (!/Promise|\ball/.test(document.getText(lines))) return [];

    const checked = await checker.checkDocument(document);
    if (!checked) return [];
    const touching = (area: Range) => checked.problems.filter(({ diagnostic }) => diagnostic.range.intersection(area));
    const problems = touching(range).length > 0 ? touching(range) : touching(lines);
    const actions = problems.flatMap((problem) => quickFixes(document, problem, checked.concurrency));
    const offersAll = problems.some(isSafe) && checked.problems.filter(isSafe).length > 1;
    return offersAll ? [...actions, fixAllAction(document, CodeActionKind.QuickFix)] : actions;
  }

  async function runQuickFix({ uri, version, request, askFrom }: QuickFix): Promise<void> {
    const document = openDocumentAt(Uri.parse(uri));
    if (!document) return;
    if (askFrom === undefined) return fixer.fix(document, version, request);
    const concurrency = await askForLimit(askFrom);
    if (concurrency !== undefined) return fixer.fix(document, version, request, { concurrency });
  }

  function runFixAll(uri?: unknown): Promise<void> | undefined {
    const document = uri instanceof Uri ? openDocumentAt(uri) : window.activeTextEditor?.document;
    return document && fixer.fixAll(document);
  }

  const metadata = { providedCodeActionKinds: [CodeActionKind.QuickFix, FIX_ALL_KIND] };
  return Disposable.from(
    languages.registerCodeActionsProvider(SUPPORTED_DOCUMENTS, { provideCodeActions }, metadata),
    commands.registerCommand(QUICK_FIX_COMMAND, runQuickFix),
    commands.registerCommand(FIX_ALL_COMMAND, runFixAll),
  );
}

function quickFixes(document: TextDocument, { rewrite, start: at, diagnostic }: Problem, limit: number): CodeAction[] {
  function action(title: string, kind: Rewrite | "ignore", askFrom?: number): CodeAction {
    const fix: QuickFix = { uri: document.uri.toString(), version: document.version, request: { kind, at }, askFrom };
    return Object.assign(new CodeAction(title, CodeActionKind.QuickFix), {
      command: { title, command: QUICK_FIX_COMMAND, arguments: [fix] },
      diagnostics: [diagnostic],
      isPreferred: kind === "limit" && askFrom === undefined,
    });
  }
  const rewrites = rewrite
    ? [action(rewriteTitle(rewrite, limit), rewrite), action(`${rewriteTitle(rewrite, "N")}...`, rewrite, limit)]
    : [];
  return [...rewrites, action(IGNORE_TITLE, "ignore")];
}

function fixAllAction(document: TextDocument, kind: CodeActionKind): CodeAction {
  const command = { title: FIX_ALL_TITLE, command: FIX_ALL_COMMAND, arguments: [document.uri] };
  return Object.assign(new CodeAction(FIX_ALL_TITLE, kind), { command });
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
