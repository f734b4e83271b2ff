import { window } from "vscode";
import { EngineError } from "./engine-thread.js";

/** The output channel, and the notifications of faults. */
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

  /** For work that nobody asked for just now. A fault that the user can mend is shown once; any other is only logged. */
  backgroundFailure(path: string, error: unknown): void {
    if (error instanceof EngineError && error.fault.isUsers) {
      this.failureOnce(error.message);
    } else {
      this.once(`Failed on ${path}: ${error instanceof Error ? error.stack : String(error)}`);
    }
  }

  failureOnce(message: string): void {
    if (this.isNew(message)) this.failure(message);
  }

  /** Tells the user why something that they asked for did not happen. */
  failure(error: unknown): void {
    this.channel.error(error instanceof Error ? error : String(error));
    void window.showErrorMessage(`Headgate: ${asPlainText(error instanceof Error ? error.message : String(error))}`);
  }

  show(): void {
    this.channel.show();
  }

  dispose(): void {
    this.channel.dispose();
  }

  private isNew(line: string): boolean {
    return this.written.size < this.written.add(line).size;
  }
}

/** VS Code turns `[text](command:...)` into a link and `$(name)` into an icon, and a message may quote a path or a setting. */
export function asPlainText(message: string): string {
  return message.replaceAll("](", "] (").replaceAll("$(", "$ (");
}
