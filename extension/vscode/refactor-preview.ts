import { Range, workspace, WorkspaceEdit, Uri } from "vscode";
import { randomUUID } from "node:crypto";
import type { FilePreview, Row } from "../worker/preview-rows.js";
import { positionsIn } from "./positions.js";

const SCHEME = "headgate-preview";

export interface PreviewedFile extends FilePreview {
  uri: Uri;
}

/**
 * Lets the user tick rows in the editor's refactor preview, and gives those that were ticked at Apply.
 *
 * That view lets any edit be left out, an import too. So it works on stand-ins of the files, with a row for each call,
 * and the caller then makes the real edit, whole.
 */
export async function chooseInPreview(files: PreviewedFile[]): Promise<Set<Row>> {
  const query = randomUUID();
  const standInFor = (uri: Uri) => uri.with({ scheme: SCHEME, query });
  const standIns = new Map(files.map((file) => [standInFor(file.uri).toString(), file]));

  const edit = new WorkspaceEdit();
  const entry = { label: "Limit Promise.all", needsConfirmation: false };
  for (const { uri, base, rows } of files) {
    const positionAt = positionsIn(base);
    for (const { start, end, text } of rows) {
      edit.replace(standInFor(uri), new Range(positionAt(start), positionAt(end)), text, entry);
    }
  }
  // Only an entry that needs confirmation opens the preview, and it starts unticked. This one does nothing, so has no row.
  edit.createFile(Uri.file(__filename), { ignoreIfExists: true }, { ...entry, needsConfirmation: true });

  const chosen = new Set<Row>();
  const provideTextDocumentContent = (uri: Uri) => standIns.get(uri.toString())?.base;
  const provider = workspace.registerTextDocumentContentProvider(SCHEME, { provideTextDocumentContent });
  const listener = workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    for (const row of standIns.get(document.uri.toString())?.rows ?? []) {
      if (contentChanges.some(({ rangeOffset }) => row.start <= rangeOffset && rangeOffset <= row.end)) chosen.add(row);
    }
  });
  try {
    return (await workspace.applyEdit(edit)) ? chosen : new Set();
  } finally {
    listener.dispose();
    provider.dispose();
  }
}
