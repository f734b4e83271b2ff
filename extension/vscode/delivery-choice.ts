import { window, type Memento, type Uri } from "vscode";
import type { Preference } from "../worker/provision.js";
import { settingsFor } from "./settings.js";

const KEY = "delivery";
const QUESTION = "The fix needs Headgate's limiter. How should this workspace get it?";
const ANSWERS = [
  {
    preference: "package",
    label: "Add the package",
    detail: "Lists it in package.json, with one archive to commit. You run the install.",
  },
  {
    preference: "copy",
    label: "Copy the limiter",
    detail: "Adds a source file and no dependency. Suits a package that you publish.",
  },
] as const;

/** Whether a project that lacks the limiter gets the package or a copy. The user is asked once for each workspace. */
export class DeliveryChoice {
  private asking: Promise<boolean> | undefined;
  private hasAskedOnSave = false;

  constructor(private readonly memory: Memento) {}

  preferenceFor(uri: Uri): Preference {
    const { delivery } = settingsFor(uri);
    return delivery === "ask" ? this.memory.get<Preference>(KEY, "ask") : delivery;
  }

  /** Says whether the user answered. */
  ask(): Promise<boolean> {
    return (this.asking ??= this.pick().finally(() => (this.asking = undefined)));
  }

  async askAgain(): Promise<void> {
    this.hasAskedOnSave = false;
    await this.memory.update(KEY, undefined);
    await this.ask();
  }

  /** A save cannot wait for an answer, so the question is a notification. */
  askAfterSave(): void {
    if (this.hasAskedOnSave) return;
    this.hasAskedOnSave = true;
    const message = `Headgate saved the file without fixing it. ${QUESTION} Choose, and save again.`;
    void window
      .showInformationMessage(message, ...ANSWERS.map(({ label }) => label))
      .then((chosen) => this.remember(ANSWERS.find(({ label }) => label === chosen)));
  }

  private async pick(): Promise<boolean> {
    const options = { title: QUESTION, placeHolder: "The answer is remembered", ignoreFocusOut: true };
    return this.remember(await window.showQuickPick(ANSWERS, options));
  }

  private async remember(answer: { preference: Preference } | undefined): Promise<boolean> {
    if (answer) await this.memory.update(KEY, answer.preference);
    return answer !== undefined;
  }
}
