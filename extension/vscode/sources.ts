import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { languages, TabInputText, window, workspace, type DocumentFilter, type TextDocument, type Uri } from "vscode";
import type { Source } from "../../engine/vocabulary.js";
import { COMPONENT_FILE, pathKey, SOURCE_FILE } from "../../project/paths.js";
import { settingsFor } from "./settings.js";

const EXTENSIONS: Record<string, string> = {
  javascript: ".js",
  javascriptreact: ".jsx",
  typescript: ".ts",
  typescriptreact: ".tsx",
  vue: ".vue",
  svelte: ".svelte",
};

export const SUPPORTED_DOCUMENTS: DocumentFilter[] = Object.keys(EXTENSIONS).flatMap((language) =>
  ["file", "untitled", "vscode-notebook-cell"].map((scheme) => ({ language, scheme })),
);

export function isSupported(document: TextDocument): boolean {
  return languages.match(SUPPORTED_DOCUMENTS, document) > 0;
}

export function sourceOfDocument(document: TextDocument): Source {
  const { uri, languageId } = document;
  const extension = EXTENSIONS[languageId];
  const text = document.getText();
  if (uri.scheme === "file") {
    // A script such as bin/deploy is known by its first line.
    const isNamed = SOURCE_FILE.test(uri.fsPath) || COMPONENT_FILE.test(uri.fsPath);
    return { ...folderOf(uri), text, path: isNamed ? uri.fsPath : uri.fsPath + extension };
  }
  // An untitled file has no folder yet, and a notebook's kernel loads modules its own way: no import is known to resolve.
  const overrides = { runtime: "inline" };
  const notebook = workspace.notebookDocuments.find((it) => it.getCells().some((cell) => cell.document === document));
  if (notebook?.uri.scheme === "file") {
    return { ...folderOf(notebook.uri), text, overrides, path: notebook.uri.fsPath + extension };
  }
  const projectRoot = workspace.workspaceFolders?.[0]?.uri.fsPath ?? tmpdir();
  const path = join(projectRoot, `untitled${extension}`);
  return { projectRoot, options: settingsFor(uri).options, text, overrides, path };
}

/** What all the files of a workspace folder are checked with. */
export function folderOf(uri: Uri): Pick<Source, "projectRoot" | "options"> {
  const projectRoot = workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? dirname(uri.fsPath);
  return { projectRoot, options: settingsFor(uri).options };
}

/** Equal for two spellings of one file. */
export function keyOf(uri: Uri): string {
  return uri.scheme === "file" ? pathKey(uri.fsPath) : uri.toString();
}

/** The editor keeps a document open for some minutes after the preview has read it, though the user cannot see it. */
export function isInUse(document: TextDocument): boolean {
  const { uri, isDirty } = document;
  if (uri.scheme !== "file" || isDirty) return true;
  const inputs = window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
  return (
    window.visibleTextEditors.some((editor) => editor.document === document) ||
    inputs.some((input) => input instanceof TabInputText && keyOf(input.uri) === keyOf(uri))
  );
}

export function openDocumentAt(uri: Uri): TextDocument | undefined {
  const key = keyOf(uri);
  return workspace.textDocuments.find((document) => !document.isClosed && keyOf(document.uri) === key);
}
