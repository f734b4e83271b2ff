import assert from "node:assert/strict";
import {
  choose,
  createPackage,
  CREATING,
  eventually,
  executeCommand,
  hasWindow,
  insert,
  LIMIT,
  outputChannelText,
  setSetting,
  SITE,
  undoIn,
  untilNotified,
  untilProblems,
  vscode,
} from "./editor.js";

const PROGRAM = `let running = 0;
let most = 0;
async function work(item) {
  most = Math.max(most, ++running);
  await new Promise((resolve) => setTimeout(resolve, 1));
  running--;
  return item * 2;
}
const items = Array.from({ length: 500 }, (_, index) => index);
Promise.all(items.map((item) => work(item))).then((all) => console.log(most, all.at(-1)));
`;

describe("the limiter that the fix ships", () => {
  for (const [type, firstLine] of Object.entries({
    module: "import 'node:os';\n",
    commonjs: "require('node:os');\n",
  })) {
    it(`runs in a ${type} project with no dependencies`, async () => {
      const project = createPackage({ "package.json": { type }, "src/main.js": firstLine + PROGRAM });
      assert.equal(project.run("src/main.js"), "500 998\n");
      const document = await project.open("src/main.js");
      await choose(document, CREATING);
      await document.save();
      assert.deepEqual(project.list("src"), ["headgate.js", "main.js"]);
      assert.equal(project.run("src/main.js"), "16 998\n");
    });
  }

  it("goes with the undo of its fix, and returns with the redo", async () => {
    const project = createPackage({ "main.js": SITE });
    const document = await project.open("main.js");
    await choose(document, CREATING);
    const [fixed, copy] = [document.getText(), project.read("headgate.js")];

    await undoIn(document);
    await eventually(() => assert.deepEqual([document.getText(), project.list()], [SITE, ["main.js", "package.json"]]));
    await executeCommand("redo");
    await eventually(() => assert.deepEqual([document.getText(), project.read("headgate.js")], [fixed, copy]));
  });

  it("is extended for a later fix that needs a budget, and follows its undo and redo", async () => {
    const nested =
      "export async function load(ids) {\n  await Promise.all(ids.map((id) => Promise.all(id.parts.map((it) => it.load()))));\n}\n";
    const project = createPackage({ "plain.js": SITE, "nested.js": nested });
    await choose(await project.open("plain.js"), CREATING);
    const small = project.read("headgate.js");
    assert.doesNotMatch(small, /createBudget/);

    const document = await project.open("nested.js");
    await choose(document, /^Limit to 16 at a time \(extends .*headgate\.js\)$/);
    assert.match(document.getText(), /^import { createBudget, mapLimit } from ".\/headgate.js"/);
    const full = project.read("headgate.js");
    assert.match(full, /createBudget/);

    await undoIn(document);
    await eventually(() => assert.deepEqual([document.getText(), project.read("headgate.js")], [nested, small]));
    await executeCommand("redo");
    await eventually(() => assert.equal(project.read("headgate.js"), full));
  });

  it("is reused by a later fix, and then outlives the undo of the first", async () => {
    const project = createPackage({ "src/first.js": SITE, "src/deep/second.js": SITE });
    const first = await project.open("src/first.js");
    await choose(first, CREATING);
    const copy = project.read("src/headgate.js");
    const second = await project.open("src/deep/second.js");
    await choose(second, LIMIT);
    assert.match(second.getText(), /from "\.\.\/headgate\.js"/);
    assert.deepEqual(project.list("src/deep"), ["second.js"]);

    await untilProblems(first, 0);
    await undoIn(first);
    await untilProblems(first, 1);
    assert.equal(project.read("src/headgate.js"), copy);
    await executeCommand("redo");
    await eventually(() => assert.match(first.getText(), /from "\.\/headgate\.js"/));
  });

  it("outlives the undo of a fix on save, for as long as the saved file imports it", async () => {
    await setSetting("editor.codeActionsOnSave", { "source.fixAll.headgate": "explicit" });
    const project = createPackage({ "main.js": PROGRAM });
    const document = await project.open("main.js");
    await insert(document, 0, "import 'node:os';\n");
    await executeCommand("workbench.action.files.save");
    assert.equal(project.run("main.js"), "16 998\n");

    await untilProblems(document, 0);
    await undoIn(document);
    // The engine answers in order, so by this check it has looked at the copy too.
    await untilProblems(document, 1);
    assert.equal(project.run("main.js"), "16 998\n");
    if (hasWindow) await untilNotified(/Headgate created .*headgate\.js/);

    await setSetting("editor.codeActionsOnSave", undefined);
    await document.save();
    await eventually(() => assert.deepEqual(project.list(), ["main.js", "package.json"]));
  });

  it("is never created by a general source.fixAll on save, which does use one that is there", async () => {
    await setSetting("editor.codeActionsOnSave", { "source.fixAll": "explicit" });
    const project = createPackage({ "a.js": SITE, "b.js": SITE });
    const a = await project.open("a.js");
    async function saveWithChange() {
      await insert(await project.open("a.js"), 0, "\n");
      await executeCommand("workbench.action.files.save");
    }
    await saveWithChange();
    assert.deepEqual([project.read("a.js"), project.list()], [`\n${SITE}`, ["a.js", "b.js", "package.json"]]);
    await eventually(() => assert.ok(outputChannelText().includes(`Did not fix ${a.fileName}`)));

    await choose(await project.open("b.js"), CREATING);
    await saveWithChange();
    assert.match(project.read("a.js"), /from "\.\/headgate\.js"/);
  });

  it("is imported through the alias that the file's other imports use", async () => {
    const project = createPackage({
      "tsconfig.json": { compilerOptions: { module: "preserve", paths: { "@/*": ["./src/*"] } }, include: ["src"] },
      "src/setup.ts": "export const name = 1;\n",
      "src/a/b/main.ts": `import { name } from "@/setup";\n${SITE}`,
    });
    const document = await project.open("src/a/b/main.ts");
    await choose(document, CREATING);
    assert.match(document.getText(), /import { mapLimit } from "@\/headgate"/);
  });

  it("is the inline helper in an untitled file", async () => {
    const document = await vscode.workspace.openTextDocument({ language: "javascript", content: PROGRAM });
    await vscode.window.showTextDocument(document);
    await choose(document, LIMIT);
    assert.equal(createPackage({ "main.js": document.getText() }).run("main.js"), "16 998\n");
  });
});
