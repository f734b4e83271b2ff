import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  createPackage,
  emptyWorkspace,
  eventually,
  executeCommand,
  hasWindow,
  HELD_BACK,
  HIGH_RISK,
  insert,
  inWindow,
  openFile,
  setSetting,
  SITE,
  takePicture,
  untilProblems,
  untilStatus,
  untilWindowShows,
  vscode,
} from "./editor.js";

const { extensionPath } = vscode.extensions.getExtension("headgate.headgate");

function untilTopHeading(test) {
  return eventually(async () => {
    const [heading] = await inWindow("textsInView", "h1, h2, h3, h4");
    assert.ok(heading && test(heading), `the first heading in view is ${heading}`);
  });
}

function showHoverAt(position, pattern) {
  vscode.window.activeTextEditor.selection = new vscode.Selection(position, position);
  return eventually(async () => {
    await executeCommand("editor.action.showHover");
    assert.match((await inWindow("texts", ".monaco-hover")).join(), pattern);
  });
}

describe("a problem", () => {
  it("says in its first words that it is held back, and points to the causes, also in another file", async () => {
    const project = createPackage({
      "users.js": `import DataLoader from "dataloader";
const users = new DataLoader((ids) => fetch(ids));
export const userOf = (id) => users.load(id);
`,
      "main.js": `import { readdir } from "node:fs/promises";
import { userOf } from "./users.js";
const names = await readdir("users");
await Promise.all(names.map((name) => userOf(name)));
await Promise.all(names.map((name) => fetch(name)));
`,
    });
    const [held, fixable] = await untilProblems(await project.open("main.js"), 2);
    assert.deepEqual(
      [held, fixable].map(({ message }) => message.startsWith("Not fixed automatically")),
      [true, false],
    );

    async function quotedBy({ relatedInformation }) {
      const quote = async ({ location: { uri, range } }) =>
        (await vscode.workspace.openTextDocument(uri)).getText(range);
      return (await Promise.all(relatedInformation.map(quote))).join("\n");
    }
    assert.match(await quotedBy(held), /users\.load/);
    assert.match(await quotedBy(fixable), /readdir/);
  });

  it("has a hover that gives the risk, and renders the code and the fix", async function () {
    if (!hasWindow) this.skip();
    await setSetting("breadcrumbs.enabled", false);
    await executeCommand("workbench.action.closeSidebar");
    await executeCommand("workbench.action.closePanel");
    await setSetting("editor.hover.above", false);
    const [{ range }] = await untilProblems(await openFile(HIGH_RISK), 1);
    await showHoverAt(range.start, /high risk/);
    await untilWindowShows(".monaco-hover code", /readFile\(name\)/);
    await untilWindowShows(".monaco-hover .monaco-tokenized-source", /return\smapLimit\(names,\s16,/);
    assert.doesNotMatch((await inWindow("texts", ".monaco-hover")).join(), /`/);
    await takePicture("hover.png", { x: 48, y: 35, width: 1052, height: 420 });
  });

  it("keeps the user's code as text in its hover", async function () {
    if (!hasWindow) this.skip();
    const task = "(url) => fetch(url, `\n${/*\n```\n[a](https://example.com) **b**\n*/ 1}`)";
    const [{ range }] = await untilProblems(await openFile(SITE.replace("(url) => fetch(url)", task)), 1);
    await showHoverAt(range.start, /\[a\]\(https:\/\/example\.com\)\s\*\*b\*\*/);
    assert.deepEqual(await inWindow("texts", '.monaco-hover a[data-href*="example"]'), []);
  });

  it("links to the manual, rendered, at the section for its reason", async function () {
    if (!hasWindow) this.skip();
    const document = await openFile(HELD_BACK);
    const [{ code, range }] = await untilProblems(document, 1);
    const [, page, section] = code.target.path.split("/");
    // A hover, unlike the Problems panel, refuses a link to a command.
    vscode.window.activeTextEditor.selection = new vscode.Selection(range.start, range.start);
    await eventually(async () => {
      await executeCommand("editor.action.showHover");
      assert.equal((await inWindow("texts", ".monaco-hover .code-link")).length, 1);
    });
    await inWindow("click", ".monaco-hover .code-link");
    await untilTopHeading(
      (heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-") === section,
    );
    assert.equal(page, "held-back");
  });

  it("leads on from one page of the manual to another", async function () {
    if (!hasWindow) this.skip();
    await executeCommand("vscode.open", vscode.Uri.parse("headgate-help:/editors"));
    await untilTopHeading((heading) => heading === "Headgate in the editor");
    await inWindow("clickInPage", 'a[href="rule.md"]');
    await untilTopHeading((heading) => heading.includes("no-unbounded-promise-all"));
  });
});

describe("the palette", () => {
  async function run(title) {
    await executeCommand("workbench.action.quickOpen", `>Headgate: ${title}`);
    await untilWindowShows(".quick-input-list .focused", new RegExp(`Headgate: ${title}`));
    await inWindow("press", "Enter");
  }

  it("has the preview, a way to clear the scan, the output and the manual", async function () {
    if (!hasWindow) this.skip();
    await emptyWorkspace();
    const file = { uri: createPackage({ "main.js": SITE }).uri("main.js") };
    await run("Preview Fixes");
    await untilWindowShows(".bulk-edit-panel", /mapLimit/);
    await executeCommand("refactorPreview.discard");
    await untilProblems(file, 1);
    await run("Clear Scan");
    await untilProblems(file, 0);
    await run("Show Output");
    await eventually(() =>
      assert.ok(vscode.window.visibleTextEditors.some(({ document }) => /^output:.*Headgate/.test(document.uri))),
    );
    await run("Open Manual");
    await untilTopHeading((heading) => heading === "Headgate in the editor");
    await vscode.window.showTextDocument(file.uri);
    await untilProblems(file, 1);
  });
});

describe("the status item", () => {
  it("says whether the file is checked, and if not, why", async function () {
    if (!hasWindow) this.skip();
    const document = await openFile(SITE);
    await untilStatus(/Headgate: checked.*1 problem, 1 with a safe fix/s);
    await insert(document, 0, "const = (\n");
    await untilStatus(/Headgate: not checked.*does not parse at line 1/s);
    await createPackage({ "headgate.json": { ignore: ["*.js"] }, "main.js": SITE }).open("main.js");
    await untilStatus(/Headgate: not checked.*headgate\.json ignores it/s);
    await setSetting("headgate.enable", false);
    await untilStatus(/Headgate: not checked.*headgate\.enable is off/s);
  });
});

describe("the extension's page", () => {
  it("has our icon and a changelog, and opens with the before and after", async function () {
    assert.match(readFileSync(join(extensionPath, "changelog.md"), "utf8"), /To upgrade/);
    if (!hasWindow) return;
    await executeCommand("workbench.action.closeSidebar");
    await executeCommand("workbench.action.closePanel");
    await executeCommand("extension.open", "headgate.headgate");
    await untilWindowShows('.extension-editor .header:has(img[src*="icon.png"])', /Headgate/);
    await eventually(async () =>
      assert.match((await inWindow("textsInView", "pre")).join(), /^\/\/.Before[^]*After[^]*mapLimit/),
    );
    await takePicture("extension-page.png");
  });
});
