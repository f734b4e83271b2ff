import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { Project } from "../../support/packed-project.js";
import { lint } from "../../support/lint.js";
import { run, tree } from "./run-fixed.js";

const written = (name) => readFileSync(new URL(`../../release-1/runtime/${name}.js.txt`, import.meta.url), "utf8");
const RECURSION = `export async function main(node) {
  await work(node);
  return Promise.all(node.kids.map(main));
}
`;

describe("a file that the first release fixed", () => {
  for (const name of ["fixed", "inline"]) {
    it(`gives a new recursion a budget of its own (${name})`, async () => {
      const { output } = lint(written(name) + RECURSION);
      assert.equal(output.match(/sharedBudget/g).length, 2);
      assert.equal(output.match(/^import |^function headgateRuntime/gm).length, 1);
      assert.equal((await run(output, tree(3, 6))).peak, 16);
    });
  }

  it("keeps a recursion on the one budget that it has", () => {
    const code = written("fixed").replace(
      "  return mapLimit",
      "  await Promise.all(node.links.map((link) => visit(link, work)));\n$&",
    );
    assert.equal(
      lint(code).output,
      code.replace("Promise.all(node.links.map(", "mapLimit(node.links, sharedBudget, ").replace("work)));", "work));"),
    );
  });

  it("goes on with its vendored copy", () => {
    const code = `${written("fixed").replace('"headgate"', '"./limit.js"')}await Promise.allSettled(ids.map(get));\n`;
    const cwd = new Project({ "package.json": {}, "limit.js": written("vendored") }).directory;
    const [line, blank] = lint(code, "a.mjs", { cwd }).output.split("\n");
    assert.deepEqual([line, blank], ['import { createBudget, mapLimit, mapSettledLimit } from "./limit.js";', ""]);
  });
});

describe("a site that is added to a recursion which has its budget", () => {
  for (const [form, code] of Object.entries({
    parameter: RECURSION,
    variable:
      "const api = { async walk(node) { await work(node); return Promise.all(node.kids.map((kid) => api.walk(kid))); } };\nexport const main = api.walk;",
  })) {
    it(`uses that ${form}`, async () => {
      const fixed = lint(code).output;
      const { output } = lint(fixed.replace("await work(node);", "await Promise.all(node.kids.map(work));"));
      assert.equal(output.match(/createBudget\(/g).length, 1);
      assert.equal((await run(output, tree(3, 6))).peak, 16);
    });
  }
});
