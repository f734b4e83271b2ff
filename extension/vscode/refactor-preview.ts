import { randomUUID } from "node:crypto";
import { posix } from "node:path";
import { Range, Uri, workspace, WorkspaceEdit } from "vscode";
import type { Edit } from "../../engine/vocabulary.js";
import { positionsIn } from "./positions.js";

const SCHEME = "headgate-preview";

/** One thing to tick. */
export interface Entry {
  path: string;
  /** Shown after the file's name and folder. */
  remarks: string[];
  /** Its heading, where the user groups the preview by type. */
  group: string;
  /** The left side of its comparison. */
  text: string;
  edit: Edit;
}

/**
 * Lets the user tick entries in the editor's refactor preview, and gives those that were ticked at Apply.
 *
 * That view lets any edit be left out, an import too, and sorts by address. So each entry is one edit to a stand-in
 * of its file, whose address gives its place in the list. The caller then makes the real edits, whole.
 */
export async function chooseInPreview<Shown extends Entry>(entries: Shown[]): Promise<Set<Shown>> {
  const query = randomUUID();
  const standIns = new Map<string, Shown>();
  const edit = new WorkspaceEdit();
  for (const [index, entry] of entries.entries()) {
    const authority = String(index).padStart(String(entries.length).length, "0");
    const standIn = Uri.from({ scheme: SCHEME, authority, path: labelOf(entry), query });
    standIns.set(standIn.toString(), entry);
    const positionAt = positionsIn(entry.text);
    const range = new Range(positionAt(entry.edit.start), positionAt(entry.edit.end));
    edit.replace(standIn, range, entry.edit.text, { label: entry.group, needsConfirmation: false });
  }
  // Only an edit that needs confirmation opens the preview, and it starts unticked. This one does nothing, so has no row.
  edit.createFile(
    Uri.file(__filename),
    { ignoreIfExists: true },
    { label: entries[0]!.group, needsConfirmation: true },
  );

  const chosen = new Set<Shown>();
  const provideTextDocumentContent = (uri: Uri) => standIns.get(uri.toString())?.text;
  const provider = workspace.registerTextDocumentContentProvider(SCHEME, { provideTextDocumentContent });
  const listener = workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    const entry = standIns.get(document.uri.toString());
    if (entry && contentChanges.length > 0) chosen.add(entry);
  });
  try {
    return (await workspace.applyEdit(edit)) ? chosen : new Set();
  } finally {
    listener.dispose();
    provider.dispose();
  }
}

/** The view shows a file's name and then its folder, so the remarks go into the folder. */
function labelOf({ path, remarks }: Entry): string {
  const { dir, base } = posix.parse(workspace.asRelativePath(path).replaceAll("\\", "/"));
  return posix.join("/", [dir, ...remarks].filter(Boolean).join(" · "), base);
}
