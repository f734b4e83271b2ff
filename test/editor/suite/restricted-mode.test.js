import assert from "node:assert/strict";
import { choose, createPackage, CREATING, SITE, untilProblems, vscode } from "./editor.js";

const LEAVES_A_TRACE = 'require("node:fs").writeFileSync(`${__dirname}/ran`, "");\n';

describe("in Restricted Mode", () => {
  it("reports and fixes, and runs none of the workspace's code", async function () {
    // @vscode/test-electron always turns workspace trust off.
    if (vscode.env.uiKind === vscode.UIKind.Desktop) this.skip();
    assert.equal(vscode.workspace.isTrusted, false);
    const project = createPackage({
      "main.js": SITE,
      "eslint.config.cjs": LEAVES_A_TRACE,
      "node_modules/typescript/index.js": LEAVES_A_TRACE,
    });
    const document = await project.open("main.js");
    await untilProblems(document, 1);
    await choose(document, CREATING);
    assert.deepEqual(project.list(), ["eslint.config.cjs", "headgate.js", "main.js", "node_modules", "package.json"]);
    assert.deepEqual(project.list("node_modules/typescript"), ["index.js"]);
  });
});
