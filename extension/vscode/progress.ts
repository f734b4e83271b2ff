import { ProgressLocation, window } from "vscode";

const REPORT_EVERY_MS = 100;

/** Says how far the work is. Gives false once the user has pressed Cancel. */
export type Advance = (done: number, total: number) => boolean;

/** Runs work over files under a notification that has a Cancel button. Resolves to false if that was pressed. */
export function withProgress(title: string, work: (advance: Advance) => Promise<void>): Thenable<boolean> {
  const options = { title, location: ProgressLocation.Notification, cancellable: true };
  return window.withProgress(options, async (progress, cancellation) => {
    let reported = { done: 0, time: 0 };
    await work((done, total) => {
      if (Date.now() - reported.time >= REPORT_EVERY_MS) {
        progress.report({ increment: (100 * (done - reported.done)) / total, message: `${done} of ${total} files` });
        reported = { done, time: Date.now() };
      }
      return !cancellation.isCancellationRequested;
    });
    return !cancellation.isCancellationRequested;
  });
}
