import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readProjects } from "../../cases/read-cases.js";
import {
  createPackage,
  DEPENDS,
  eventually,
  executeCommand,
  hasWindow,
  HELD_BACK,
  insert,
  inWindow,
  problemsIn,
  setSetting,
  SITE,
  takePicture,
  untilNotified,
  untilProblems,
  untilWindowShows,
  vscode,
  workspaceFolder,
} from "./editor.js";
import { MONOREPO } from "./monorepo.js";

const scan = () => executeCommand("headgate.scanWorkspace");

async function openPreview(summary) {
  await scan();
  await untilNotified(summary);
  await inWindow("click", ".notification-list-item >> text=/^Preview \\d+ safe/");
  await untilWindowShows(".bulk-edit-panel", /mapLimit/);
}

const rowsOfPreview = () => inWindow("texts", ".bulk-edit-panel .textedit");

async function untick(text) {
  await executeCommand("notifications.hideList");
  await inWindow("click", `.bulk-edit-panel .monaco-list-row:has(.textedit):has-text("${text}") [aria-checked=true]`);
}

describe("Scan Workspace", () => {
  beforeEach(() => {
    for (const name of readdirSync(workspaceFolder).filter((entry) => entry !== ".vscode")) {
      rmSync(join(workspaceFolder, name), { recursive: true });
    }
  });

  afterEach(() => executeCommand("refactorPreview.discard"));

  it("lists the problems of closed files, except those that git, headgate.json or files.exclude leave out", async () => {
    const files = ["src/a.js", "src/b.tsx", "built/c.js", "node_modules/d/index.js", "old/e.js", "src/hidden/f.js"];
    await setSetting("files.exclude", { "**/hidden": true });
    const project = createPackage({
      ".gitignore": "built\n",
      "headgate.json": { ignore: ["old"] },
      ...Object.fromEntries(files.map((name) => [name, SITE])),
    });
    await scan();
    assert.deepEqual(
      files.map((name) => problemsIn({ uri: project.uri(name) }).length),
      [1, 1, 0, 0, 0, 0],
    );
  });

  it("gives the cases of projects.txt their outcomes", async () => {
    const cases = readProjects("projects.txt").map((it) => ({ ...it, project: createPackage(it.files) }));
    await scan();
    for (const { name, outcome, sources, project } of cases) {
      const messages = sources.flatMap((file) => problemsIn({ uri: project.uri(file) })).map(({ message }) => message);
      const isFixable = messages.some((message) => !message.startsWith("Not fixed automatically"));
      assert.equal(isFixable, outcome === "fix", name);
      if (outcome === "silent") assert.deepEqual(messages, [], name);
    }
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

  it("leaves a monorepo whose halves are built apart, and run", async function () {
    if (!hasWindow) this.skip();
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

    await executeCommand("workbench.action.closeSidebar");
    await openPreview(/Preview 3 safe fixes/);
    await executeCommand("notifications.hideList");
    await executeCommand("workbench.action.toggleMaximizedPanel");
    await untilWindowShows(".bulk-edit-panel", /headgate\.js \(new file\)\s*app[^]*headgate\.js \(new file\)\s*server/);
    await takePicture("preview.png", { x: 48, y: 35, width: 1052, height: 280 });
    // The panel draws its rows one file after another.
    await eventually(async () => {
      const calls = (await rowsOfPreview()).filter((row) => !row.includes("Headgate"));
      assert.deepEqual(
        calls.map((row) => /Promise\.all.{0,70}mapLimit\(/s.test(row) && !/\bimport\b/.test(row)),
        [true, true, true],
      );
    });
    await executeCommand("workbench.action.toggleMaximizedPanel");

    await executeCommand("refactorPreview.apply");
    await eventually(() => assert.deepEqual(runBoth(), ["16 16\n", "16\n"]));
  });

  it("fixes the calls that stay ticked, each with its import and its limiter", async function () {
    if (!hasWindow) this.skip();
    const other = SITE.replace("load", "save").replaceAll("urls", "pages");
    const project = createPackage({ "a.js": SITE + other });
    await openPreview(/2 problems in 1 file/);
    await untick("mapLimit(urls");
    await untick("limiter");
    await executeCommand("refactorPreview.apply");
    await eventually(() =>
      assert.match(project.read("a.js"), /from "\.\/headgate\.js"[^]*Promise\.all\(urls[^]*mapLimit\(pages/),
    );
    assert.equal(project.run("a.js"), "");
  });

  it("changes nothing that is discarded, or was typed into meanwhile", async function () {
    if (!hasWindow) this.skip();
    const project = createPackage({ "package.json": DEPENDS, "a.js": SITE, "b.js": SITE });
    await openPreview(/2 problems in 2 files/);
    await executeCommand("refactorPreview.discard");
    await executeCommand("notifications.clearAll");

    await openPreview(/2 problems in 2 files/);
    const typedInto = await project.open("a.js");
    await insert(typedInto, 0, "\n");
    await executeCommand("refactorPreview.apply");
    await eventually(() => assert.match(project.read("b.js"), /mapLimit/));
    await untilNotified(/a\.js is left as it is\. It changed/);
    assert.equal(typedInto.getText(), `\n${SITE}`);
  });

  it("shows progress, and stops when it is cancelled", async function () {
    if (!hasWindow) this.skip();
    // A minute of work, so that it cannot finish before the click.
    const slow = SITE + "void [1, 2, 3].map((item) => item + 1);\n".repeat(2000);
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
