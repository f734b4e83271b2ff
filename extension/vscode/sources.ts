import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { languages, workspace, type DocumentFilter, type TextDocument, type Uri } from "vscode";
import { SOURCE_FILE, type Source } from "../../engine/vocabulary.js";
import { settingsFor } from "./settings.js";

const EXTENSIONS: Record<string, string> = {
  javascript: ".js",
  javascriptreact: ".jsx",
  typescript: ".ts",
  typescriptreact: ".tsx",
};

export const SUPPORTED_DOCUMENTS: DocumentFilter[] = Object.keys(EXTENSIONS).flatMap((language) => [
  { language, scheme: "file" },
  { language, scheme: "untitled" },
]);

export function isSupported(document: TextDocument): boolean {
  return languages.match(SUPPORTED_DOCUMENTS, document) > 0;
}

export function sourceOfDocument(document: TextDocument): Source {
  const { uri, languageId } = document;
  const extension = EXTENSIONS[languageId];
  const source = sourceOfFile(uri, document.getText());
  if (document.isUntitled) {
    // It has no folder yet, so no import could be known to resolve.
    const projectRoot = tmpdir();
    return {
      ...source,
      projectRoot,
      path: join(projectRoot, `untitled${extension}`),
      overrides: { runtime: "inline" },
    };
  }
  // A script such as bin/deploy is known by its first line.
  return SOURCE_FILE.test(source.path) ? source : { ...source, path: source.path + extension };
}

export function sourceOfFile(uri: Uri, text: string): Source {
  const projectRoot = workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? dirname(uri.fsPath);
  return { path: uri.fsPath, text, projectRoot, options: settingsFor(uri).options };
}

export function openDocumentAt(uri: Uri): TextDocument | undefined {
  return workspace.textDocuments.find((document) => !document.isClosed && document.uri.toString() === uri.toString());
}
