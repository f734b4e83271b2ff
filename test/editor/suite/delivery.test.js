import assert from "node:assert/strict";
import { choose, createPackage, eventually, executeCommand, LIMIT, SITE, undoIn, vscode } from "./editor.js";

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
      await choose(document, LIMIT);
      await document.save();
      assert.deepEqual(project.list("src"), ["headgate.js", "main.js"]);
      assert.equal(project.run("src/main.js"), "16 998\n");
    });
  }

  it("goes with the undo of its fix, and returns with the redo", async () => {
    const project = createPackage({ "main.js": SITE });
    const document = await project.open("main.js");
    await choose(document, LIMIT);
    const [fixed, copy] = [document.getText(), project.read("headgate.js")];

    await undoIn(document);
    await eventually(() => assert.deepEqual([document.getText(), project.list()], [SITE, ["main.js", "package.json"]]));
    await executeCommand("redo");
    await eventually(() => assert.deepEqual([document.getText(), project.read("headgate.js")], [fixed, copy]));
  });

  it("is reused by a later fix, and then outlives the undo of the first", async () => {
    const project = createPackage({ "src/first.js": SITE, "src/deep/second.js": SITE });
    const first = await project.open("src/first.js");
    await choose(first, LIMIT);
    const copy = project.read("src/headgate.js");
    const second = await project.open("src/deep/second.js");
    await choose(second, LIMIT);
    assert.match(second.getText(), /from "\.\.\/headgate\.js"/);
    assert.deepEqual(project.list("src/deep"), ["second.js"]);

    await undoIn(first);
    await eventually(() => assert.equal(first.getText(), SITE));
    await eventually(() => assert.equal(project.read("src/headgate.js"), copy));
    await executeCommand("redo");
    await eventually(() => assert.match(first.getText(), /from "\.\/headgate\.js"/));
  });

  it("is the inline helper in an untitled file", async () => {
    const document = await vscode.workspace.openTextDocument({ language: "javascript", content: PROGRAM });
    await vscode.window.showTextDocument(document);
    await choose(document, LIMIT);
    assert.equal(createPackage({ "main.js": document.getText() }).run("main.js"), "16 998\n");
  });
});
