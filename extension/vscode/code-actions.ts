import {
  CodeAction,
  CodeActionKind,
  CodeActionTriggerKind,
  commands,
  Disposable,
  languages,
  Range,
  Uri,
  window,
  workspace,
  type CodeActionContext,
  type TextDocument,
} from "vscode";
import { SOURCE } from "../../engine/vocabulary.js";
import { FIX_ALL_TITLE, headOf, IGNORES, isSafe, type RewriteOffer } from "../offers.js";
import type { Provision } from "../worker/provision.js";
import type { Checked, Checker } from "./checker.js";
import type { FixChoices, Fixer } from "./fixer.js";
import type { Log } from "./log.js";
import type { Problem } from "./problems.js";
import type { SaveHold } from "./save-hold.js";
import { openDocumentAt, SUPPORTED_DOCUMENTS } from "./sources.js";

const FIX_ALL_KIND = CodeActionKind.SourceFixAll.append(SOURCE);
const FIX_ALL_COMMAND = "headgate.fixAll";
const QUICK_FIX_COMMAND = "_headgate.quickFix";

type Choice =
  | { ignore: (typeof IGNORES)[number]["kind"]; at: number }
  /** With `askFrom`, the user enters the limit, starting from that number. */
  | { rewrite: RewriteOffer; namedFile?: string; askFrom?: number };

/** An action holds a command, never an edit: the edit is made when it is chosen, from the text and files of then. */
export function registerCodeActions(checker: Checker, fixer: Fixer, hold: SaveHold, log: Log): Disposable {
  async function provideCodeActions(document: TextDocument, range: Range, context: CodeActionContext) {
    return context.only?.intersects(FIX_ALL_KIND)
      ? sourceActions(document, context)
      : quickFixesAt(document, range, context);
  }

  async function sourceActions(document: TextDocument, context: CodeActionContext): Promise<CodeAction[]> {
    const isSeen =
      context.only!.value === CodeActionKind.Source.value && context.triggerKind === CodeActionTriggerKind.Invoke;
    if (!isSeen && hold.holds(document.uri)) return [];
    const checked = await checker.checkDocument(document);
    if (!checked?.problems.some(isSafe)) return [];
    if (isSeen) return [fixAllAction(document, FIX_ALL_KIND, (await fixer.offersFor(checked)).provision)];
    // Whoever turned on `source.fixAll` did so for other tools, and expects no new file.
    const isNamed = FIX_ALL_KIND.contains(context.only!) || isNamedOnSave(document);
    return [fixAllAction(document, FIX_ALL_KIND, undefined, isNamed ? "named" : "general")];
  }

  async function quickFixesAt(document: TextDocument, range: Range, { triggerKind }: CodeActionContext) {
    // The editor asks at every keystroke, and asks again once the diagnostics have changed.
    const isAsked = triggerKind === CodeActionTriggerKind.Invoke;
    const checked = isAsked || checker.hasSeen(document) ? await checker.checkDocument(document) : undefined;
    const problems = checked ? problemsAt(checked, range) : [];
    if (!checked || problems.length === 0) return [];

    const { provision, rewrites } = await fixer.offersFor(checked);
    const actions = problems.flatMap((problem) => quickFixes(checked, problem, rewrites, provision));
    const offersAll = problems.some(isSafe) && checked.problems.filter(isSafe).length > 1;
    return offersAll ? [...actions, fixAllAction(document, CodeActionKind.QuickFix, provision)] : actions;
  }

  async function runQuickFix(uri: string, version: number, choice: Choice): Promise<void> {
    const document = openDocumentAt(Uri.parse(uri));
    const checked = document?.version === version ? await checker.checkDocument(document) : undefined;
    if (!checked) return;
    if ("ignore" in choice) return fixer.ignore(checked, choice.ignore, choice.at);
    const { rewrite, namedFile, askFrom } = choice;
    if (askFrom === undefined) return fixer.fix(checked, rewrite, { namedFile });
    const concurrency = await askForLimit(askFrom);
    if (concurrency !== undefined) return fixer.fix(checked, rewrite, { namedFile, overrides: { concurrency } });
  }

  async function runFixAll(uri?: unknown, choices?: FixChoices): Promise<void> {
    const document = uri instanceof Uri ? openDocumentAt(uri) : window.activeTextEditor?.document;
    const checked = document && (await checker.checkDocument(document));
    if (checked?.problems.some(isSafe)) await fixer.fix(checked, "all", choices ?? {});
    else if (!choices?.onSave) void window.showInformationMessage("Headgate has no safe fix for this file.");
  }

  const tell = (error: unknown) => log.failure(error);
  const metadata = { providedCodeActionKinds: [CodeActionKind.QuickFix, FIX_ALL_KIND] };
  return Disposable.from(
    languages.registerCodeActionsProvider(SUPPORTED_DOCUMENTS, { provideCodeActions }, metadata),
    commands.registerCommand(QUICK_FIX_COMMAND, (...args: Parameters<typeof runQuickFix>) =>
      runQuickFix(...args).catch(tell),
    ),
    commands.registerCommand(FIX_ALL_COMMAND, (...args: Parameters<typeof runFixAll>) =>
      runFixAll(...args).catch(tell),
    ),
  );
}

/** The nearest kind of match wins: the underline, the innermost head of a call, and then any head on these lines. */
function problemsAt({ document, source, problems }: Checked, range: Range): Problem[] {
  const underlined = problems.filter(({ diagnostic }) => diagnostic.range.intersection(range));
  if (underlined.length > 0) return underlined;
  const withHeadIn = (area: Range) =>
    problems.filter((problem) => {
      const { start, end } = headOf(problem, source.text);
      return new Range(document.positionAt(start), document.positionAt(end)).intersection(area);
    });
  const around = withHeadIn(range);
  if (around.length > 0) return around.slice(-1);
  return withHeadIn(range.with(range.start.with({ character: 0 }), document.lineAt(range.end.line).range.end));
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

function quickFixes(checked: Checked, problem: Problem, rewrites: RewriteOffer[], provision?: Provision): CodeAction[] {
  function action(title: string, choice: Choice, isPreferred = false): CodeAction {
    const args = [checked.document.uri.toString(), checked.version, choice];
    return Object.assign(new CodeAction(title, CodeActionKind.QuickFix), {
      command: { title, command: QUICK_FIX_COMMAND, arguments: args },
      diagnostics: [problem.diagnostic],
      isPreferred,
    });
  }
  const own = rewrites.filter(({ request }) => request.at === problem.start && request.ruleId === problem.ruleId);
  const actions = own.flatMap((rewrite) => {
    const { title, request, usesLimiter } = rewrite;
    const { remark, namedFile } = additionOf(usesLimiter ? provision : undefined);
    const fixed = action(title + remark, { rewrite, namedFile }, request.kind === "limit");
    const asking = title.replace(`${problem.limit} at a time`, "N at a time");
    if (asking === title) return [fixed];
    return [fixed, action(`${asking}...${remark}`, { rewrite, namedFile, askFrom: problem.limit })];
  });
  return [...actions, ...IGNORES.map(({ kind, title }) => action(title, { ignore: kind, at: problem.start }))];
}

function fixAllAction(
  document: TextDocument,
  kind: CodeActionKind,
  provision: Provision | undefined,
  onSave?: FixChoices["onSave"],
): CodeAction {
  const { remark, namedFile } = additionOf(provision);
  const command = { title: FIX_ALL_TITLE, command: FIX_ALL_COMMAND, arguments: [document.uri, { namedFile, onSave }] };
  return Object.assign(new CodeAction(FIX_ALL_TITLE + remark, kind), { command });
}

/** What an action adds to the project, for its title. */
function additionOf(provision: Provision | undefined): { remark: string; namedFile?: string } {
  const { delivery, dependency, isUndecided } = provision ?? {};
  if (dependency) return { remark: ` (adds headgate to ${workspace.asRelativePath(dependency.manifest)})` };
  const copy = delivery?.copy;
  if (isUndecided || !(copy?.isNew || copy?.isGrown)) return { remark: "" };
  const verb = copy.isNew ? "creates" : "extends";
  return { remark: ` (${verb} ${workspace.asRelativePath(copy.path)})`, namedFile: copy.path };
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
