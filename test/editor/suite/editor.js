// What a user does in the editor, for the tests.
import assert from "node:assert/strict";
import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";

export const vscode = createRequire(import.meta.url)("vscode");
export const session = JSON.parse(process.env.HEADGATE_SUITE);
export const { executeCommand } = vscode.commands;
export const workspaceFolder = vscode.workspace.workspaceFolders[0].uri.fsPath;

export const SITE = "export const load = (urls) => Promise.all(urls.map((url) => fetch(url)));\n";
export const HELD_BACK = `import { once } from "node:events";
export const closed = (sockets) => Promise.all(sockets.map((socket) => once(socket, "close")));
`;
export const HIGH_RISK = `import { readdir, readFile } from "node:fs/promises";
export async function readAll(folder) {
  const names = await readdir(folder);
  return Promise.all(names.map((name) => readFile(name)));
}
`;
export const CREATING = /^Limit to 16 at a time \(creates .*headgate\.[jt]s\)$/;
export const LIMIT = "Limit to 16 at a time";
export const DEPENDS = { name: "app", type: "module", dependencies: { headgate: "*" } };

// Most tests are not about the question whether to add the package.
const USUAL_SETTINGS = { "headgate.delivery": "copy" };
const WAIT_MS = 90_000;
const changedSettings = new Set(Object.keys(USUAL_SETTINGS));

/** Repeats `attempt` until it stops throwing, and gives its result. */
export async function eventually(attempt) {
  const deadline = Date.now() + WAIT_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(50);
    }
  }
}

/** A package of its own inside the workspace, with no dependencies unless `files` says so. */
export function createPackage(files, folder = mkdtempSync(join(workspaceFolder, "package-"))) {
  for (const [name, content] of Object.entries({ "package.json": { name: "app", type: "module" }, ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  const uri = (name) => vscode.Uri.file(join(folder, name));
  return {
    uri,
    open: async (name) => (await vscode.window.showTextDocument(uri(name), { preview: false })).document,
    read: (name) => readFileSync(join(folder, name), "utf8"),
    list: (name = ".") => readdirSync(join(folder, name)).sort(),
    shell: (command) => execSync(command, { cwd: folder, encoding: "utf8" }),
    run: (...args) =>
      execFileSync(process.execPath, args, {
        cwd: folder,
        encoding: "utf8",
        env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
      }),
  };
}

/** For a test that scans. */
export function emptyWorkspace() {
  for (const name of readdirSync(workspaceFolder).filter((entry) => entry !== ".vscode")) {
    rmSync(join(workspaceFolder, name), { recursive: true });
  }
  return vscode.extensions
    .getExtension("headgate.headgate")
    .activate()
    .then(() => executeCommand("headgate.clearScan"));
}

export function openFile(text, name = "main.js") {
  return createPackage({ "package.json": DEPENDS, [name]: text }).open(name);
}

export function problemsIn({ uri }) {
  return vscode.languages.getDiagnostics(uri).filter(({ source }) => source === "headgate");
}

export function untilProblems(file, count) {
  return eventually(() => {
    const problems = problemsIn(file);
    assert.equal(problems.length, count, `problems in ${file.uri.path}: ${JSON.stringify(problems)}`);
    return problems;
  });
}

/** The extension's actions at the first `Promise.all`, or at the first match of `text`. */
export function actionsAt(document, text = "Promise.all") {
  const position = document.positionAt(document.getText().indexOf(text));
  // The editor cancels the request whenever a diagnostic changes.
  return eventually(async () => {
    const range = new vscode.Range(position, position);
    const actions = await executeCommand("vscode.executeCodeActionProvider", document.uri, range, "quickfix");
    return actions.filter(({ command }) => /^_?headgate\./.test(command?.command));
  });
}

export async function findAction(document, title, text) {
  return eventually(async () => {
    const actions = await actionsAt(document, text);
    const matches = (action) => (title instanceof RegExp ? title.test(action.title) : action.title === title);
    return actions.find(matches) ?? assert.fail(actions.map((it) => it.title).join(" | "));
  });
}

export function runAction({ command }) {
  return executeCommand(command.command, ...command.arguments);
}

export async function choose(document, title, text) {
  await runAction(await findAction(document, title, text));
}

export async function insert(document, offset, text) {
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, document.positionAt(offset), text);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

export async function replaceText(document, text) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, new vscode.Range(0, 0, document.lineCount, 0), text);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

export async function undoIn(document) {
  await vscode.window.showTextDocument(document);
  await executeCommand("undo");
}

export function setSetting(key, value) {
  changedSettings.add(key);
  return vscode.workspace.getConfiguration().update(key, value, vscode.ConfigurationTarget.Global);
}

export function outputChannelText() {
  const logs = readdirSync(session.logs, { recursive: true }).filter((name) => name.endsWith("Headgate.log"));
  return logs.map((name) => readFileSync(join(session.logs, name), "utf8")).join("");
}

export const hasWindow = process.env.HEADGATE_WINDOW !== undefined;

/** One of the actions in ../hosts/window-server.js. Only code-server offers them. */
export async function inWindow(action, argument) {
  const body = JSON.stringify({ action, argument });
  const { result, error } = await (await fetch(process.env.HEADGATE_WINDOW, { method: "POST", body })).json();
  assert.ifError(error);
  return result;
}

export function untilWindowShows(selector, pattern) {
  return eventually(async () => assert.match((await inWindow("texts", selector)).join("\n"), pattern));
}

/** Only under `--screenshots`. */
export async function takePicture(name, clip) {
  if (!session.screenshots) return;
  // Colours and animations come a moment after the text.
  await pause(3000);
  await inWindow("screenshot", { path: join(session.screenshots, name), clip });
}

/** The text of the language status items, which show when their `{}` is clicked. */
export async function untilStatus(pattern) {
  await eventually(async () => {
    await inWindow("click", '[id="status.languageStatus"]');
    assert.match((await inWindow("texts", ".hover-language-status")).join("\n"), pattern);
  });
  await eventually(async () => {
    await inWindow("click", ".tab.active");
    assert.deepEqual(await inWindow("texts", ".hover-language-status"), []);
  });
}

/** Under test the editor shows no toasts, so this opens the list of notifications. */
export function untilNotified(pattern) {
  return eventually(async () => {
    await executeCommand("notifications.showList");
    assert.match((await inWindow("texts", ".notification-list-item")).join("\n"), pattern);
  });
}

export async function pressInNotification(label) {
  await untilNotified(new RegExp(label));
  await inWindow("click", `.notification-list-item .monaco-button:has-text("${label}")`);
}

export async function resetEditor() {
  for (const key of changedSettings) await setSetting(key, USUAL_SETTINGS[key]);
  changedSettings.clear();
  // The editor's own settings.json is unsaved for a moment whenever it writes to it.
  const isUnsaved = ({ isDirty, isUntitled, uri }) =>
    isDirty && (isUntitled || (uri.scheme === "file" && uri.fsPath.startsWith(workspaceFolder)));
  for (const document of vscode.workspace.textDocuments.filter(isUnsaved)) {
    await vscode.window.showTextDocument(document);
    await executeCommand("workbench.action.revertAndCloseActiveEditor");
  }
  await executeCommand("workbench.action.closeAllEditors");
  await executeCommand("notifications.clearAll");
  await executeCommand("notifications.hideList");
}
