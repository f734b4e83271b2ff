import assert from "node:assert/strict";
import path from "node:path";
import fc from "fast-check";
import { ensureCopy } from "../../engine/delivery/copy-on-disk.js";
import { deliveryFor, planFix } from "../../engine/delivery/plan-fix.js";
import { Survey } from "../../engine/delivery/survey.js";
import { check } from "../../engine/engine.js";
import { applyEdits } from "../../engine/minimal-edits.js";
import { vendoredFileSize } from "../../rewrite/shipped/vendored-file.js";
import { Project } from "../support/packed-project.js";

const PLAIN = "(ids) => Promise.all(ids.map((id) => id.load()));";
const NESTED =
  "async (ids) => {\n  await Promise.all(ids.map((id) => Promise.all(id.parts.map((it) => it.load()))));\n};";
const FOLDERS = [".", "app", "lib", "jobs", "pages", "scripts", "src/client", "src/server", "test"];

/** A module in `folder`, which loads one from each of the folders in `uses`. */
function moduleIn({ folder, uses = [], isCommonJs, isNested }) {
  const from = (other) => `"./${path.posix.relative(folder, `${other}/base.js`)}"`.replace("./../", "../");
  const imports = uses.map((other, at) =>
    isCommonJs ? `const base${at} = require(${from(other)});` : `import ${from(other)};`,
  );
  return [...imports, `${isCommonJs ? "exports." : "export const "}load = ${isNested ? NESTED : PLAIN}\n`].join("\n");
}

/** Fixes the modules in this order. Gives each copy with its size, and each module's fixed text. */
function outcome(modules, order, { isOneEdit = false } = {}) {
  const nameOf = (at) => `${modules[at].folder}/m${at}.${modules[at].isCommonJs ? "cjs" : "js"}`;
  const project = new Project({
    "package.json": { name: "app", type: "module" },
    ...Object.fromEntries(FOLDERS.map((folder) => [`${folder}/base.js`, "export {};\n"])),
    ...Object.fromEntries(modules.map((module, at) => [nameOf(at), moduleIn(module)])),
  });
  const paths = new Set();
  for (const names of isOneEdit ? [order.map(nameOf)] : order.map((at) => [nameOf(at)])) {
    const survey = new Survey();
    const fixes = names.map((name) => {
      const [text, options] = [project.read(name), { minRisk: "low" }];
      const source = { path: project.path(name), text, projectRoot: project.directory, options };
      const delivery = deliveryFor(source, check(source), survey);
      return { name, copy: delivery.copy, fixed: applyEdits(text, planFix(source, { kind: "all" }, delivery)) };
    });
    for (const { name, copy, fixed } of fixes) {
      assert.match(fixed, /mapLimit\(/);
      if (copy && ensureCopy(copy)) paths.add(path.relative(project.directory, copy.path).replaceAll(path.sep, "/"));
      project.write({ [name]: fixed });
    }
  }
  const copies = [...paths].sort().map((name) => `${name} ${vendoredFileSize(project.read(name))}`);
  return { copies, texts: modules.map((_, at) => project.read(nameOf(at))) };
}

describe("the copies of a project", () => {
  for (const [what, modules, expected] of [
    [
      "are one, in a folder that all the others import from",
      [
        { folder: "app", uses: ["lib"] },
        { folder: "jobs", uses: ["lib"], isNested: true },
        { folder: "pages", uses: ["lib"] },
      ],
      ["lib/headgate.js full"],
    ],
    ["stay in a lone file's own folder", [{ folder: "app", uses: ["lib"] }], ["app/headgate.js small"]],
    ["serve the tests too", [{ folder: "test", uses: ["app"] }, { folder: "app" }], ["app/headgate.js small"]],
    [
      "are one for each half",
      [{ folder: "src/client", uses: ["src/server"] }, { folder: "src/server" }],
      ["src/client/headgate.js small", "src/server/headgate.js small"],
    ],
    [
      "give the plain name to the commoner flavour",
      [{ folder: "app", isCommonJs: true }, { folder: "app" }, { folder: "app" }],
      ["app/headgate-2.cjs small", "app/headgate.js small"],
    ],
  ]) {
    it(what, () => assert.deepEqual(outcome(modules, [...modules.keys()]).copies, expected));
  }

  it("do not depend on the order of the fixes, made at once or one by one", function () {
    this.timeout(120_000);
    const module = fc.record({
      folder: fc.constantFrom(...FOLDERS),
      uses: fc.subarray(FOLDERS, { maxLength: 3 }),
      isCommonJs: fc.constantFrom(false, false, false, true),
      isNested: fc.constantFrom(false, false, true),
    });
    const order = fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 });
    const modules = fc.array(module, { minLength: 6, maxLength: 6 });
    const property = fc.property(modules, order, order, (modules, one, other) => {
      const expected = outcome(modules, one);
      assert.deepEqual(outcome(modules, one.toReversed()), expected);
      assert.deepEqual(outcome(modules, other, { isOneEdit: true }), expected);
    });
    fc.assert(property, { seed: 22, numRuns: 8, endOnFailure: true });
  });
});
