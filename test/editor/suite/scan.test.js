import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readProjects } from "../../cases/read-cases.js";
import {
  createPackage,
  DEPENDS,
  emptyWorkspace,
  executeCommand,
  hasWindow,
  insert,
  inWindow,
  problemsIn,
  replaceText,
  setSetting,
  SITE,
  untilNotified,
  untilProblems,
  vscode,
  workspaceFolder,
} from "./editor.js";

const HEADGATE = fileURLToPath(new URL("../../../dist/cli.js", import.meta.url));
const scan = () => executeCommand("headgate.scanWorkspace");

describe("Scan Workspace", () => {
  beforeEach(emptyWorkspace);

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

  it("lists a broken headgate.json, and the problems below it once it is mended", async () => {
    const project = createPackage({ "package.json": DEPENDS, "headgate.json": "{\n  oops\n}", "main.js": SITE });
    const [config, main] = ["headgate.json", "main.js"].map((name) => ({ uri: project.uri(name) }));
    await scan();
    const [{ range }] = await untilProblems(config, 1);
    assert.equal(range.start.line, 1);
    const document = await project.open("headgate.json");
    await replaceText(document, "{}");
    await document.save();
    await untilProblems(main, 1);
    await untilProblems(config, 0);
  });

  it("follows the baseline, in open and in closed files, and in the preview", async () => {
    const project = createPackage({ "package.json": DEPENDS, "open.js": SITE, "closed.js": SITE }, workspaceFolder);
    const files = [await project.open("open.js"), { uri: project.uri("closed.js") }];
    const untilCounts = (...counts) => Promise.all(files.map((file, index) => untilProblems(file, counts[index])));
    await untilCounts(1, 0);
    project.run(HEADGATE, "--write-baseline");
    await untilCounts(0, 0);

    await insert(files[0], 0, SITE.replace("load", "save"));
    await files[0].save();
    await scan();
    await untilCounts(1, 0);
    if (hasWindow) await untilNotified(/Preview 1 safe fix\b/);
    await executeCommand("headgate.fixAll", files[0].uri);
    assert.match(files[0].getText(), /save = \(urls\) => mapLimit[^]*load = \(urls\) => Promise\.all/);

    const baseline = { uri: project.uri("headgate-baseline.json") };
    writeFileSync(baseline.uri.fsPath, '{\n  "version": 1,\n<<<<<<< ours\n}');
    assert.equal((await untilProblems(baseline, 1))[0].range.start.line, 2);
    rmSync(baseline.uri.fsPath);
    await untilCounts(1, 1);
    await untilProblems(baseline, 0);
  });

  it("offers no preview where the runtime is wrong", async function () {
    if (!hasWindow) this.skip();
    const project = createPackage({ "headgate.json": { runtime: "inlin" }, "a.js": SITE, "b.js": SITE });
    await scan();
    await untilProblems({ uri: project.uri("headgate.json") }, 1);
    await untilNotified(/^(?![^]*Preview)[^]*2 problems in 2 files/);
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
