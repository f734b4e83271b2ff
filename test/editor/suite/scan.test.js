import assert from "node:assert/strict";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  createPackage,
  eventually,
  executeCommand,
  hasWindow,
  HELD_BACK,
  inWindow,
  problemsIn,
  SITE,
  untilNotified,
  untilProblems,
  untilWindowShows,
  vscode,
} from "./editor.js";

const scan = () => executeCommand("headgate.scanWorkspace");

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
    await scan();
    await untilNotified(/3 problems in 3 files/);
    await inWindow("click", ".notification-list-item >> text=Preview 2 safe fixes");
    await untilWindowShows(".bulk-edit-panel", /a\.js/);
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
