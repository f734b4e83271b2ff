import { window, type Uri } from "vscode";
import { INVALID_OPTIONS } from "../../engine/vocabulary.js";

/** The output channel. */
export class Log {
  private readonly channel = window.createOutputChannel("Headgate", { log: true });
  private readonly written = new Set<string>();

  info(line: string): void {
    this.channel.info(line);
  }

  /** For what would otherwise be said again at each keystroke. */
  once(line: string): void {
    if (this.isNew(line)) this.info(line);
  }

  /** A bad setting is the user's to mend, so it is shown. Any other fault while they type is only logged. */
  checkFailure(uri: Uri, error: unknown): void {
    if (error instanceof Error && error.message.startsWith(INVALID_OPTIONS)) {
      if (this.isNew(error.message)) this.failure(error);
    } else {
      this.once(`Failed on ${uri.fsPath}: ${error instanceof Error ? error.stack : String(error)}`);
    }
  }

  /** Tells the user why something that they asked for did not happen. */
  failure(error: unknown): void {
    this.channel.error(error instanceof Error ? error : String(error));
    void window.showErrorMessage(`Headgate: ${asPlainText(error instanceof Error ? error.message : String(error))}`);
  }

  dispose(): void {
    this.channel.dispose();
  }

  private isNew(line: string): boolean {
    return this.written.size < this.written.add(line).size;
  }
}

// A notification turns `[text](command:...)` into a link, and a message may quote a path or a setting.
function asPlainText(message: string): string {
  return message.replaceAll("](", "] (");
}
