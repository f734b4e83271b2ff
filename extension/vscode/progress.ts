import { ProgressLocation, window, type Uri } from "vscode";

const REPORT_EVERY_MS = 100;

/** Visits files one by one under a notification that has a Cancel button. Resolves to false if that was pressed. */
export function eachWithProgress(
  title: string,
  files: Uri[] | Promise<Uri[]>,
  visit: (uri: Uri) => Promise<void>,
): Thenable<boolean> {
  const options = { title, location: ProgressLocation.Notification, cancellable: true };
  return window.withProgress(options, async (progress, cancellation) => {
    const uris = await files;
    let reported = { index: 0, time: 0 };
    for (const [index, uri] of uris.entries()) {
      if (cancellation.isCancellationRequested) break;
      if (Date.now() - reported.time >= REPORT_EVERY_MS) {
        const increment = (100 * (index - reported.index)) / uris.length;
        progress.report({ increment, message: `${index} of ${uris.length} files` });
        reported = { index, time: Date.now() };
      }
      await visit(uri);
    }
    return !cancellation.isCancellationRequested;
  });
}
