import { basename, dirname, join } from "node:path";
import { Uri, window, workspace, type ExtensionContext } from "vscode";
import { PACKAGE_NAME } from "../../project/packages.js";
import { enclosingFolders, portablePath } from "../../project/paths.js";
import { dependencyEdit } from "../dependency-edit.js";
import type { NewDependency } from "../worker/provision.js";
import { asWorkspaceEdit, type Change } from "./document-edits.js";
import { asPlainText } from "./log.js";

const LOCKFILES = {
  "package-lock.json": "npm",
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
};

export interface Addition {
  change: Change;
  /** The archive, unless it was there already. */
  created: Uri | undefined;
}

/**
 * Makes a project depend on the package. That is in no registry, so a version range would not install, or would
 * install a stranger's code. The extension carries the package's archive, and the dependency points to a copy of it.
 */
export class PackageAdder {
  constructor(private readonly context: ExtensionContext) {}

  /** Not `.tgz`, which the usual .gitignore for Node leaves out. */
  archiveFor({ home }: NewDependency): string {
    return join(home, `${PACKAGE_NAME}-${this.context.extension.packageJSON.version}.tar.gz`);
  }

  async plan(dependency: NewDependency) {
    const document = await workspace.openTextDocument(dependency.manifest);
    const specifier = `file:${portablePath(dirname(dependency.manifest), this.archiveFor(dependency))}`;
    const edit = dependencyEdit(document.getText(), specifier);
    if (!edit) throw new Error(`${workspace.asRelativePath(document.uri)} is not a valid package.json.`);
    return { document, edit };
  }

  /** Saves the package.json, since the fixes that follow go by what is on disk. */
  async add(dependency: NewDependency): Promise<Addition> {
    const archive = Uri.file(this.archiveFor(dependency));
    const { document, edit } = await this.plan(dependency);
    const before = document.getText();
    const isSaved =
      (await workspace.applyEdit(asWorkspaceEdit([{ document, edits: [edit] }]))) && (await document.save());
    if (!isSaved) throw new Error(`${workspace.asRelativePath(document.uri)} could not be saved, so no fix was made.`);
    const isNew = !(await exists(archive));
    if (isNew) await workspace.fs.copy(Uri.joinPath(this.context.extensionUri, "package.tar.gz"), archive);
    return { change: { uri: document.uri, before, after: document.getText() }, created: isNew ? archive : undefined };
  }

  /** An install runs the project's scripts, so it starts only at the user's click, in a terminal. */
  async offerInstall(dependency: NewDependency): Promise<void> {
    const { home } = dependency;
    const command = `${await packageManagerFor(home)} install`;
    const message =
      `Headgate added itself to ${workspace.asRelativePath(dependency.manifest)}. The fixed code runs only after ` +
      `${command}. Commit ${basename(this.archiveFor(dependency))} with the fix.`;
    const offers = workspace.isTrusted ? [`Run ${command}`] : [];
    if (!(await window.showWarningMessage(asPlainText(message), ...offers))) return;
    const terminal = window.createTerminal({ name: command, cwd: home });
    terminal.show();
    terminal.sendText(command);
  }
}

async function packageManagerFor(home: string): Promise<string> {
  for (const folder of enclosingFolders(home)) {
    for (const [name, manager] of Object.entries(LOCKFILES))
      if (await exists(Uri.file(join(folder, name)))) return manager;
  }
  return "npm";
}

async function exists(uri: Uri): Promise<boolean> {
  return workspace.fs.stat(uri).then(Boolean, () => false);
}
