import { Range, WorkspaceEdit, type TextDocument, type Uri } from "vscode";
import type { Edit } from "../../engine/vocabulary.js";

/** What was done to a file, so that it can be taken back. */
export interface Change {
  uri: Uri;
  before: string;
  after: string;
}

export function asWorkspaceEdit(changes: { document: TextDocument; edits: Edit[] }[]): WorkspaceEdit {
  const edit = new WorkspaceEdit();
  for (const { document, edits } of changes) {
    for (const { start, end, text } of edits) {
      edit.replace(document.uri, new Range(document.positionAt(start), document.positionAt(end)), text);
    }
  }
  return edit;
}
