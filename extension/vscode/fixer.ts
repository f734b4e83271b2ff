import { Selection, window, workspace, type TextDocument } from "vscode";
import type { VendoredCopy } from "../../engine/delivery/vendored-copy.js";
import type { Edit, FixRequest, RuleOptions } from "../../engine/vocabulary.js";
import { REASON, type RewriteOffer } from "../offers.js";
import type { Preference, Provision } from "../worker/provision.js";
import type { Checked } from "./checker.js";
import type { CopyKeeper } from "./copy-keeper.js";
import type { DeliveryChoice } from "./delivery-choice.js";
import { asWorkspaceEdit } from "./document-edits.js";
import type { EngineThread } from "./engine-thread.js";
import { asPlainText, type Log } from "./log.js";
import type { PackageAdder } from "./package-adder.js";

export interface DocumentFix {
  document: TextDocument;
  version: number;
  edits: Edit[];
  copy?: VendoredCopy;
}

export interface FixChoices {
  /** The new or extended file that the action's title named. Any other is announced afterwards. */
  namedFile?: string;
  /** On save nothing is asked, and only a user who named Headgate there lets it add to the project. */
  onSave?: "named" | "general";
  overrides?: Partial<RuleOptions>;
}

/** The rewrites of a file that would succeed, and what they would add to the project. */
export interface Offers {
  rewrites: RewriteOffer[];
  provision: Provision | undefined;
}

/** One of a problem's rewrites, or every safe one of the file. */
type Wanted = RewriteOffer | "all";

/** Applies fixes, each as one undoable edit, and only ever to the text that they were made for. */
export class Fixer {
  private readonly offered = new WeakMap<Checked, { preference: Preference; offers: Promise<Offers> }>();
  private queue = Promise.resolve();

  constructor(
    private readonly engine: EngineThread,
    private readonly keeper: CopyKeeper,
    private readonly choice: DeliveryChoice,
    private readonly adder: PackageAdder,
    private readonly log: Log,
  ) {}

  /** The editor asks at each move of the cursor, and to place a copy takes a survey of the package. */
  offersFor(checked: Checked): Promise<Offers> {
    const preference = this.choice.preferenceFor(checked.document.uri);
    const known = this.offered.get(checked);
    if (known?.preference === preference) return known.offers;
    const offers = this.findOffers(checked);
    this.offered.set(checked, { preference, offers });
    return offers;
  }

  async fix(checked: Checked, wanted: Wanted, choices: FixChoices): Promise<void> {
    // The question stays out of the queue, where a save may be waiting.
    const mustAsk = !choices.onSave && usesLimiter(wanted) && (await this.offersFor(checked)).provision?.isUndecided;
    if (mustAsk && !(await this.choice.ask())) return;
    // One at a time, or Save All would have several files each plan a copy under one name.
    this.queue = this.queue.then(() => this.fixNow(checked, wanted, choices)).catch((error) => this.log.failure(error));
    return this.queue;
  }

  /** Writes the comment, and selects its reason. */
  async ignore({ document, version, source }: Checked, kind: "ignore" | "ignore-file", at: number): Promise<void> {
    const edits = await this.engine.call("planFix", source, { kind, at, reason: REASON });
    if ((await this.apply([{ document, version, edits }])).length === 0) return;
    const start = edits[0]!.start + edits[0]!.text.lastIndexOf(REASON);
    const editor = [window.activeTextEditor, ...window.visibleTextEditors].find((it) => it?.document === document);
    if (!editor) return;
    editor.selection = new Selection(document.positionAt(start), document.positionAt(start + REASON.length));
    editor.revealRange(editor.selection);
  }

  /** Gives those that were made. */
  async apply<Fix extends DocumentFix>(planned: Fix[], { isRefactoring = false } = {}): Promise<Fix[]> {
    const isCurrent = ({ document, version }: DocumentFix) => {
      if (document.version === version) return true;
      this.log.info(`Did not fix ${document.fileName}: it changed while the fix was on offer.`);
      return false;
    };
    let fixes = planned.filter(({ edits }) => edits.length > 0).filter(isCurrent);
    const isApplied = await this.keeper.providing(fixes, async () => {
      fixes = fixes.filter(isCurrent);
      if (fixes.length === 0) return false;
      if (await workspace.applyEdit(asWorkspaceEdit(fixes), { isRefactoring })) return true;
      this.log.info("The editor did not apply the fix.");
      return false;
    });
    return isApplied ? fixes : [];
  }

  private async findOffers(checked: Checked): Promise<Offers> {
    const provision = checked.problems.some(({ rewrite }) => rewrite) ? await this.provisionFor(checked) : undefined;
    return { provision, rewrites: await this.rewritesWith(checked, provision) };
  }

  private provisionFor({ document, source, report }: Checked): Promise<Provision> {
    return this.engine.call("provisionFor", source, report, this.choice.preferenceFor(document.uri));
  }

  private rewritesWith({ source, report }: Checked, provision: Provision | undefined): Promise<RewriteOffer[]> {
    return this.engine.call("rewritesWith", source, report, provision?.delivery);
  }

  private async fixNow(checked: Checked, wanted: Wanted, { namedFile, onSave, overrides }: FixChoices): Promise<void> {
    const { document, version } = checked;
    const provision = usesLimiter(wanted) ? await this.provisionFor(checked) : undefined;
    const { delivery, dependency, isUndecided } = provision ?? {};
    const copy = delivery?.copy;
    if (onSave === "general" && (isUndecided || dependency || copy?.isNew || copy?.isGrown)) {
      const cause = "source.fixAll adds nothing to a project, and this one lacks the limiter that the fix needs";
      return this.log.once(`Did not fix ${document.fileName}: ${cause}. Use the light bulb once.`);
    }
    if (isUndecided) return this.choice.askAfterSave();

    const request = await this.requestFor(checked, wanted, provision);
    const source = { ...checked.source, overrides: { ...checked.source.overrides, ...overrides } };
    const edits = request ? await this.engine.call("planFix", source, request, delivery) : [];
    if (dependency && edits.length > 0 && document.version === version) {
      await this.adder.add(dependency);
      void this.adder.offerInstall(dependency);
    }
    const made = await this.apply([{ document, version, edits, copy }]);
    if (made.length > 0 && (copy?.isNew || copy?.isGrown) && copy.path !== namedFile) {
      const name = asPlainText(workspace.asRelativePath(copy.path));
      const verb = copy.isNew ? "created" : "extended";
      void window.showInformationMessage(`Headgate ${verb} ${name}, which holds the limiter. Commit it with the fix.`);
    }
  }

  /** A suggestion's place in its list may depend on the delivery, which the user may have chosen since the offer. */
  private async requestFor(checked: Checked, wanted: Wanted, provision?: Provision): Promise<FixRequest | undefined> {
    if (wanted === "all") return { kind: "all" };
    if (!provision || wanted.request.kind === "limit") return wanted.request;
    const rewrites = await this.rewritesWith(checked, provision);
    return rewrites.find(({ title, request }) => title === wanted.title && request.at === wanted.request.at)?.request;
  }
}

function usesLimiter(wanted: Wanted): boolean {
  return wanted === "all" || wanted.usesLimiter;
}
