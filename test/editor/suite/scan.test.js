import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  createPackage,
  eventually,
  executeCommand,
  hasWindow,
  HELD_BACK,
  inWindow,
  outputChannelText,
  problemsIn,
  SITE,
  untilNotified,
  untilProblems,
  untilWindowShows,
  vscode,
} from "./editor.js";

const scan = () => executeCommand("headgate.scanWorkspace");

async function openPreview(summary) {
  await scan();
  await untilNotified(summary);
  await inWindow("click", ".notification-list-item >> text=/^Preview \\d+ safe/");
  await untilWindowShows(".bulk-edit-panel", /\.js/);
}

describe("Scan Workspace", () => {
  beforeEach(() => {
    const workspace = vscode.workspace.workspaceFolders[0].uri.fsPath;
    for (const name of readdirSync(workspace).filter((entry) => entry.startsWith("package-"))) {
      rmSync(join(workspace, name), { recursive: true });
    }
  });

  it("lists the problems of closed files, except those that git ignores", async () => {
    const files = ["src/a.js", "src/b.tsx", "built/c.js", "node_modules/d/index.js"];
    const project = createPackage({
      ".gitignore": "built\n",
      ...Object.fromEntries(files.map((name) => [name, SITE])),
    });
    await scan();
    assert.deepEqual(
      files.map((name) => problemsIn({ uri: project.uri(name) }).length),
      [1, 1, 0, 0],
    );
  });

  it("keeps them current when a file changes on disk", async () => {
    // At the top, because the editor's watcher can miss folders that were made a moment ago.
    const file = { uri: vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, "closed.js") };
    writeFileSync(file.uri.fsPath, SITE);
    await scan();
    await untilProblems(file, 1);
    writeFileSync(file.uri.fsPath, SITE + SITE.replace("load", "save"));
    await untilProblems(file, 2);
    rmSync(file.uri.fsPath);
    await untilProblems(file, 0);
  });

  it("fixes everything that is safe through the refactor preview, with one copy of the limiter", async function () {
    if (!hasWindow) this.skip();
    const project = createPackage({ "src/a.js": SITE, "src/deep/b.js": SITE, "src/held.js": HELD_BACK });
    await openPreview(/Preview 2 safe fixes[^]*3 problems in 3 files/);
    assert.equal(project.read("src/a.js"), SITE);

    await executeCommand("refactorPreview.apply");
    await eventually(() => {
      assert.match(project.read("src/a.js"), /from "\.\/headgate\.js"/);
      assert.match(project.read("src/deep/b.js"), /from "\.\.\/headgate\.js"/);
      assert.deepEqual(project.list("src"), ["a.js", "deep", "headgate.js", "held.js"]);
    });
    assert.equal(project.run("src/deep/b.js"), "");
    assert.equal(project.read("src/held.js"), HELD_BACK);
  });

  it("fixes more files than the editor keeps open, but none that it cannot decode", async function () {
    if (!hasWindow) this.skip();
    const names = Array.from({ length: 70 }, (_, index) => `file-${index}.js`);
    const project = createPackage(Object.fromEntries(names.map((name) => [name, SITE])));
    const legacy = Buffer.from(`// größe\n${SITE}`, "latin1");
    writeFileSync(project.uri("legacy.js").fsPath, legacy);
    await openPreview(/71 problems/);
    await untilNotified(/legacy\.js is left as it is/);

    await executeCommand("refactorPreview.apply");
    await eventually(() => names.forEach((name) => assert.match(project.read(name), /mapLimit\(urls/)));
    assert.deepEqual(readFileSync(project.uri("legacy.js").fsPath), legacy);
  });

  it("writes the limiter even if it was unticked in the preview", async function () {
    if (!hasWindow) this.skip();
    const project = createPackage({ "a.js": SITE });
    await openPreview(/1 problem in 1 file/);
    await executeCommand("notifications.hideList");
    await inWindow(
      "click",
      '.bulk-edit-panel .monaco-list-row:has-text("headgate.js"):has-text("creat") [aria-checked=true]',
    );
    await executeCommand("refactorPreview.apply");
    await eventually(() => assert.ok(outputChannelText().includes(`Kept ${project.uri("headgate.js").fsPath}`)));
    await (await project.open("a.js")).save();
    assert.match(project.read("a.js"), /mapLimit/);
    assert.equal(project.run("a.js"), "");
  });

  it("shows progress, and stops when it is cancelled", async function () {
    if (!hasWindow) this.skip();
    // Minutes of work, so that it cannot finish before the click.
    const slow = SITE + "void [1, 2, 3].map((item) => item + 1);\n".repeat(1000);
    const names = Array.from({ length: 1000 }, (_, index) => `file-${index}.js`);
    const project = createPackage(Object.fromEntries(names.map((name) => [name, slow])));
    const done = scan();
    await untilNotified(/[1-9]\d* of 1000 files/);
    await inWindow("click", ".notification-list-item >> text=Cancel");
    await done;
    const checked = names.filter((name) => problemsIn({ uri: project.uri(name) }).length > 0);
    assert.ok(checked.length > 0 && checked.length < names.length, `${checked.length} files were checked`);
  });
});
