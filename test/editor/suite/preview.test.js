import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  createPackage,
  DEPENDS,
  emptyWorkspace,
  eventually,
  executeCommand,
  hasWindow,
  HELD_BACK,
  HIGH_RISK,
  insert,
  inWindow,
  pressInNotification,
  setSetting,
  SITE,
  takePicture,
  undoIn,
  untilNotified,
  untilWindowShows,
  vscode,
  workspaceFolder,
} from "./editor.js";
import { MONOREPO } from "./monorepo.js";
import { apply, openPreview, untick } from "./preview.js";

const TWO_SITES = SITE + SITE.replace("load", "save").replaceAll("urls", "pages");
const ONLY_SECOND = /Promise\.all\(urls[^]*mapLimit\(pages/;
const LOOP = `export async function load(urls) {
  const tasks = [];
  for (const url of urls) {
    tasks.push(fetch(url));
  }
  return await Promise.all(tasks);
}
`;
const fixOnSave = () => setSetting("editor.codeActionsOnSave", { "source.fixAll.headgate": "explicit" });
const save = () => executeCommand("workbench.action.files.save");

describe("the preview", () => {
  beforeEach(function () {
    if (!hasWindow) this.skip();
    return emptyWorkspace();
  });

  afterEach(() => executeCommand("refactorPreview.discard"));

  it("fixes everything that is safe through the refactor preview, with one copy of the limiter", async () => {
    const project = createPackage({ "src/a.js": SITE, "src/deep/b.js": SITE, "src/held.js": HELD_BACK });
    await openPreview(/Preview 2 safe fixes[^]*3 problems in 3 files/);
    assert.equal(project.read("src/a.js"), SITE);

    await apply();
    await eventually(() => {
      assert.match(project.read("src/a.js"), /from "\.\/headgate\.js"/);
      assert.match(project.read("src/deep/b.js"), /from "\.\.\/headgate\.js"/);
      assert.deepEqual(project.list("src"), ["a.js", "deep", "headgate.js", "held.js"]);
    });
    assert.equal(project.run("src/deep/b.js"), "");
    assert.equal(project.read("src/held.js"), HELD_BACK);
  });

  it("fixes more files than the editor keeps open, but none that it cannot decode", async () => {
    const names = Array.from({ length: 70 }, (_, index) => `file-${index}.js`);
    const project = createPackage(Object.fromEntries(names.map((name) => [name, SITE])));
    const legacy = Buffer.from(`// größe\n${SITE}`, "latin1");
    writeFileSync(project.uri("legacy.js").fsPath, legacy);
    await openPreview(/71 problems/);
    await untilNotified(/legacy\.js is left as it is/);

    await apply();
    await eventually(() => names.forEach((name) => assert.match(project.read(name), /mapLimit\(urls/)));
    assert.deepEqual(readFileSync(project.uri("legacy.js").fsPath), legacy);

    await untilNotified(/limited 70 calls in 70 files, and saved them/);
    await executeCommand("headgate.undoFixes");
    assert.deepEqual(new Set(names.map(project.read)), new Set([SITE]));
    await eventually(() => assert.ok(!project.list().includes("headgate.js")));
  });

  it("leaves a monorepo whose halves are built apart, and run", async () => {
    const project = createPackage(MONOREPO, workspaceFolder);
    // Each build has nothing but its own folder, and the one that it already imported from.
    function buildAndRun(entry, folders) {
      const built = join(workspaceFolder, "build", folders[0]);
      rmSync(built, { recursive: true, force: true });
      mkdirSync(built, { recursive: true });
      for (const name of [...folders, "package.json"])
        cpSync(project.uri(name).fsPath, join(built, name), { recursive: true });
      return project.run(join(built, entry));
    }
    const runBoth = () => [
      buildAndRun("server/main.js", ["server", "shared"]),
      buildAndRun("app/main.js", ["app", "shared"]),
    ];
    assert.deepEqual(runBoth(), ["200 200\n", "200\n"]);

    await openPreview(/Preview 3 safe fixes/);
    await apply();
    await eventually(() => assert.deepEqual(runBoth(), ["16 16\n", "16\n"]));
  });

  it("writes one small copy for folders that share code, and extends it for a later fix", async () => {
    const using = (code) => `import "../lib/base.js";\n${code}`;
    const project = createPackage({ "lib/base.js": "export {};\n", "app/a.js": using(SITE), "jobs/b.js": using(SITE) });
    const copies = () => ["app", "jobs", "lib"].filter((folder) => project.list(folder).includes("headgate.js"));
    await openPreview(/2 problems/);
    await apply();
    await untilNotified(/limited 2 calls/);
    const small = project.read("lib/headgate.js");
    assert.deepEqual(copies(), ["lib"]);
    assert.ok(small.split("\n").length < 100);

    await executeCommand("notifications.clearAll");
    await setSetting("headgate.onError", "stop");
    writeFileSync(project.uri("jobs/c.js").fsPath, using(SITE));
    await openPreview(/1 problem/);
    await apply();
    await untilNotified(/It extended .*lib.headgate\.js/);
    assert.match(project.read("jobs/c.js"), /onError: "stop"/);
    assert.deepEqual([copies(), project.run("jobs/c.js"), project.run("app/a.js")], [["lib"], "", ""]);

    await executeCommand("headgate.undoFixes");
    await eventually(() => assert.equal(project.read("lib/headgate.js"), small));
  });

  it("starts with the calls of high risk, and ends with the files that it creates", async () => {
    createPackage({ "src/api/pages.js": SITE, "src/notes.js": HIGH_RISK + SITE }, workspaceFolder);
    await executeCommand("workbench.action.closeSidebar");
    await openPreview(/3 problems in 2 files, 1 of high risk/);
    await executeCommand("notifications.hideList");
    await executeCommand("workbench.action.toggleMaximizedPanel");
    try {
      await untilWindowShows(
        ".bulk-edit-panel",
        /^notes\.js\s*src · line 4 · high[^]*pages\.js\s*src\/api · line 1 · medium[^]*notes\.js\s*src · line 6 · medium[^]*headgate\.js\s*src · new file/,
      );
      await takePicture("preview.png", { x: 48, y: 35, width: 1052, height: 230 });
    } finally {
      await executeCommand("workbench.action.toggleMaximizedPanel");
    }
  });

  it("has one row for a call that takes several edits, and the untouched file on its left side", async () => {
    createPackage({ "package.json": DEPENDS, "main.js": LOOP }, workspaceFolder);
    await openPreview(/1 problem in 1 file/);
    await executeCommand("notifications.hideList");
    assert.equal((await inWindow("texts", ".bulk-edit-panel .textedit")).length, 1);
    await inWindow("click", ".bulk-edit-panel .textedit");
    const textOf = (scheme) => vscode.workspace.textDocuments.findLast(({ uri }) => uri.scheme === scheme)?.getText();
    await eventually(() => {
      assert.equal(textOf("headgate-preview"), LOOP);
      assert.match(textOf("vscode-bulkeditpreview-editor"), /^(?![^]*Promise\.all)[^]*mapLimit\(/);
    });
    await untilWindowShows(".multiDiffEditor", /mapLimit/);
  });

  for (const others of [{}, { "b.js": SITE }]) {
    it(`leaves an unticked call under fix on save, beside ${Object.keys(others).length} other files`, async () => {
      await fixOnSave();
      const project = createPackage({ "a.js": TWO_SITES, ...others });
      await openPreview(/Preview \d safe/);
      await untick("mapLimit(urls");
      await apply();
      await untilNotified(/and saved (it|them)\. It left 1 call alone/);
      assert.match(project.read("a.js"), ONLY_SECOND);
      assert.equal(project.run("a.js"), "");

      // Fix on save is back once the user edits the file.
      await insert(await project.open("a.js"), 0, "\n");
      await save();
      assert.doesNotMatch(project.read("a.js"), /Promise\.all/);
    });
  }

  it("leaves an unticked call where the user saves, and an undone one too", async () => {
    await fixOnSave();
    await setSetting("files.refactoring.autoSave", false);
    const project = createPackage({ "package.json": DEPENDS, "a.js": TWO_SITES });
    const document = await project.open("a.js");
    await openPreview(/2 problems/);
    await untick("mapLimit(urls");
    await apply();
    await untilNotified(/1 file is not saved yet/);
    await project.open("a.js");
    await save();
    assert.match(project.read("a.js"), ONLY_SECOND);
    await executeCommand("notifications.hideList");
    await undoIn(document);
    await eventually(() => assert.equal(document.getText(), TWO_SITES));
    await save();
    assert.equal(project.read("a.js"), TWO_SITES);
  });

  it("says so where another tool's fix on save rewrites an unticked call", async () => {
    createPackage({ "package.json": DEPENDS, "a.js": TWO_SITES });
    const otherTool = vscode.workspace.onWillSaveTextDocument((event) => {
      const line = event.document.getText().split("\n").indexOf(SITE.trim());
      const fixed = "export const load = (urls) => mapLimit(urls, 16, (url) => fetch(url));";
      if (line >= 0)
        event.waitUntil(Promise.resolve([vscode.TextEdit.replace(event.document.lineAt(line).range, fixed)]));
    });
    try {
      await openPreview(/2 problems/);
      await untick("mapLimit(urls");
      await apply();
      await untilNotified(/Another tool's fix on save rewrote calls that you unticked.*a\.js/);
    } finally {
      otherTool.dispose();
    }
  });

  it("creates no file that was unticked, and leaves the calls that need it", async () => {
    const project = createPackage({ "a.js": SITE });
    await openPreview(/1 problem/);
    await untick("new file");
    await apply();
    await untilNotified(/a\.js is left as it is\. The fix needs .*headgate\.js, which you unticked/);
    assert.deepEqual([project.read("a.js"), project.list()], [SITE, ["a.js", "package.json"]]);
  });

  it("says what it did, and its Undo takes all of that back", async () => {
    await fixOnSave();
    const project = createPackage({ "a.js": TWO_SITES, "b.js": SITE });
    await openPreview(/3 problems/);
    await apply();
    await untilNotified(/limited 3 calls in 2 files, and saved them\. It created .*headgate\.js\. .*Undo/);
    await pressInNotification("Undo");
    await untilNotified(/undid its fixes in 2 files/);
    assert.deepEqual([project.read("a.js"), project.read("b.js")], [TWO_SITES, SITE]);
    await eventually(() => assert.deepEqual(project.list(), ["a.js", "b.js", "package.json"]));
  });

  it("does not undo a file that was edited since, and keeps its limiter", async () => {
    const project = createPackage({ "a.js": SITE, "b.js": SITE });
    await openPreview(/2 problems/);
    await apply();
    await untilNotified(/limited 2 calls/);
    const edited = await project.open("a.js");
    await insert(edited, 0, "// Mine.\n");
    await edited.save();
    await executeCommand("headgate.undoFixes");
    await untilNotified(/a\.js is left as it is\. It changed after the fix/);
    assert.equal(project.read("b.js"), SITE);
    assert.match(project.read("a.js"), /^\/\/ Mine[^]*mapLimit/);
    assert.equal(project.run("a.js"), "");
  });

  it("changes nothing that is discarded, or was typed into meanwhile", async () => {
    const project = createPackage({ "package.json": DEPENDS, "a.js": SITE, "b.js": SITE });
    await openPreview(/2 problems in 2 files/);
    await executeCommand("refactorPreview.discard");
    await executeCommand("notifications.clearAll");

    await openPreview(/2 problems in 2 files/);
    const typedInto = await project.open("a.js");
    await insert(typedInto, 0, "\n");
    await apply();
    await eventually(() => assert.match(project.read("b.js"), /mapLimit/));
    await untilNotified(/a\.js is left as it is\. It changed/);
    assert.equal(typedInto.getText(), `\n${SITE}`);
  });
});
