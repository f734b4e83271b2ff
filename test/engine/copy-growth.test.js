import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { ensureCopy, settleCopy } from "../../engine/delivery/copy-on-disk.js";
import { deliveredTo, deliveryFor, planFix } from "../../engine/delivery/plan-fix.js";
import { check, fix } from "../../engine/engine.js";
import { applyEdits } from "../../engine/minimal-edits.js";
import { setUnsavedTexts } from "../../project/current-text.js";
import { vendoredFileText } from "../../rewrite/shipped/vendored-file.js";
import { Project } from "../support/packed-project.js";

const copyOf = (size) => vendoredFileText({ language: "js", module: "esm", size });
const [SMALL, FULL] = [copyOf("small"), copyOf("full")];
const EDITED = `${SMALL}// mine\n`;
const PLAIN = "export const load = (ids) => Promise.all(ids.map((id) => id.load()));\n";
const NESTED = `export async function load(ids) {
  return (await Promise.all(ids.map((id) => Promise.all(id.parts.map((part) => part.load()))))).flat();
}
`;
const USES_COPY = `import { mapLimit } from "./headgate.js";
export const first = (ids) => mapLimit(ids, 4, (id) => id.load());
`;

const projectOf = (files) =>
  new Project({ "package.json": { name: "app", type: "module" }, "plain.js": PLAIN, "nested.js": NESTED, ...files });

function sourceOf(project, name, options = {}) {
  return { path: project.path(name), text: project.read(name), projectRoot: project.directory, options };
}

/** As the extension does. Gives the copy. */
function quickFix(project, name, options) {
  const source = sourceOf(project, name, options);
  const delivery = deliveryFor(source, check(source));
  const edits = planFix(source, { kind: "all" }, delivery);
  if (delivery.copy) ensureCopy(delivery.copy);
  project.write({ [name]: applyEdits(source.text, edits) });
  return delivery.copy;
}

function assertLimited(project, name) {
  assert.doesNotMatch(project.read(name), /Promise\.all\(ids?\b/);
  const ids = "[1, 2].map((value) => ({ load: async () => value, parts: [{ load: async () => value }] }))";
  const script = `import("./${name}").then((module) => module.load(${ids})).then((all) => console.log(all.join()))`;
  assert.equal(project.output(process.execPath, ["--eval", script]), "1,2\n");
}

describe("the size of a copy", () => {
  afterEach(() => setUnsavedTexts(new Map()));

  for (const [what, name, options] of [
    ["a budget", "nested.js"],
    ["onError", "other.js", { onError: "stop" }],
    ["a budget from the copy that `runtime` names", "nested.js", { runtime: "./headgate.js" }],
  ]) {
    it(`is small until a fix needs ${what}`, () => {
      const project = projectOf({ "other.js": USES_COPY + PLAIN });
      quickFix(project, "plain.js");
      assert.equal(project.read("headgate.js"), SMALL);
      quickFix(project, name, options);
      assert.equal(project.read("headgate.js"), FULL);
      assert.doesNotMatch(project.read(name), /headgateRuntime|headgate-2/);
      for (const each of ["plain.js", name]) assertLimited(project, each);
    });
  }

  it("keeps its line endings as it grows", () => {
    const project = projectOf({ "headgate.js": SMALL.replaceAll("\n", "\r\n") });
    quickFix(project, "nested.js");
    assert.equal(project.read("headgate.js"), FULL.replaceAll("\n", "\r\n"));
  });

  for (const [where, saved] of Object.entries({ "on disk": EDITED, "in an editor": SMALL })) {
    it(`stays where the user has changed it ${where}, and the fix takes a second copy`, () => {
      const project = projectOf({ "headgate.js": saved, "nested.js": USES_COPY + NESTED });
      setUnsavedTexts(new Map([[project.path("headgate.js"), EDITED]]));
      quickFix(project, "nested.js");
      assert.deepEqual([project.read("headgate.js"), project.read("headgate-2.js")], [saved, FULL]);
      assertLimited(project, "nested.js");
    });
  }

  it("stays where the user changes it while the fix is on offer", () => {
    const project = projectOf({ "headgate.js": SMALL });
    const source = sourceOf(project, "nested.js");
    const { copy } = deliveryFor(source, check(source));
    project.write({ "headgate.js": EDITED });
    assert.throws(() => ensureCopy(copy), /was edited/);
    assert.equal(project.read("headgate.js"), EDITED);
  });

  it("is never asked for createLimiter", () => {
    const text = `export async function load(ids) {
  const all = [];
  for (const id of ids) if (await id.isStale()) all.push(fetch(id.url));
  return Promise.all(all);
}`;
    const aliases = { compilerOptions: { paths: { "~/*": ["./*"] } } };
    const project = projectOf({ "main.js": text, "jsconfig.json": aliases, "headgate.js": FULL });
    const source = sourceOf(project, "main.js");
    const offers = (runtime) => JSON.stringify(check(deliveredTo(source, { runtime }))).includes("= createLimiter(");
    assert.deepEqual(["headgate", project.path("headgate.js"), "~/headgate.js"].map(offers), [true, false, false]);
  });
});

describe("a host that cannot grow a small copy", () => {
  const FILES = {
    "headgate.js": SMALL,
    "barrel.js": 'export * from "./headgate.js";\n',
    "package.json": { name: "app", type: "module", imports: { "#limits": "./headgate.js" } },
  };
  const fixed = (project, name, options) => project.write({ [name]: fix(sourceOf(project, name, options)).text });

  for (const [runtime, head] of [
    ["./headgate.js", ""],
    ["./headgate.js", USES_COPY],
    ["./headgate.js", 'import * as limits from "./headgate.js";\n'],
    ["./barrel.js", ""],
    ["#limits", ""],
    ["headgate", USES_COPY],
  ]) {
    it(`brings a helper for what it lacks, under ${runtime} and after "${head.split(" from")[0]}"`, () => {
      const again = NESTED.replace("load(ids)", "again(ids)");
      const project = projectOf({ ...FILES, "nested.js": head + NESTED, "plain.js": head + PLAIN });
      fixed(project, "nested.js", { runtime });
      project.write({ "nested.js": project.read("nested.js") + again });
      fixed(project, "nested.js", { runtime });
      fixed(project, "plain.js", { runtime, onError: "stop" });
      assert.equal(project.read("nested.js").match(/headgateRuntime\(/g).length, 2);
      for (const name of ["nested.js", "plain.js"]) assertLimited(project, name);
    });
  }

  it("imports it for a plain number", () => {
    const project = projectOf(FILES);
    fixed(project, "plain.js", { runtime: "./headgate.js" });
    assert.doesNotMatch(project.read("plain.js"), /headgateRuntime/);
    assertLimited(project, "plain.js");
  });

  it("imports the package where the project has come to depend on it", () => {
    const manifest = { name: "app", type: "module", dependencies: { headgate: "*" } };
    const project = projectOf({ ...FILES, "package.json": manifest, "nested.js": USES_COPY + NESTED });
    fixed(project, "nested.js");
    assert.match(project.read("nested.js"), /import { createBudget, mapLimit as headgateMapLimit } from "headgate"/);
  });
});

describe("a grown copy, after an undo or a redo", () => {
  /** Gives a function that writes these files, settles the copy and gives its text. */
  function grown(project, options) {
    const copy = quickFix(project, "nested.js", options);
    return (files) => {
      project.write(files);
      settleCopy(
        copy,
        ["plain.js", "nested.js"].map((name) => project.path(name)),
        project.directory,
      );
      return existsSync(copy.path) ? project.read("headgate.js") : undefined;
    };
  }

  it("follows each step, to its creation and back", () => {
    const project = projectOf({});
    quickFix(project, "plain.js");
    const after = grown(project);
    const [plain, nested] = [project.read("plain.js"), project.read("nested.js")];
    const steps = [{}, { "nested.js": NESTED }, { "plain.js": PLAIN }, { "plain.js": plain }, { "nested.js": nested }];
    assert.deepEqual(steps.map(after), [FULL, SMALL, undefined, SMALL, FULL]);
  });

  it("is as it was before, though nothing imports it", () => {
    assert.equal(grown(projectOf({ "headgate.js": SMALL }))({ "nested.js": NESTED }), SMALL);
  });

  it("stays for an import under another name", () => {
    const manifest = { name: "app", type: "module", imports: { "#limits": "./headgate.js" } };
    assert.equal(
      grown(projectOf({ "headgate.js": SMALL, "package.json": manifest }), { runtime: "#limits" })({}),
      FULL,
    );
  });

  it("stays for a file that has taken it up since, even through another", () => {
    const after = grown(projectOf({ "headgate.js": SMALL, "barrel.js": 'export * from "./headgate.js";\n' }));
    assert.equal(after({ "nested.js": NESTED, "new.js": 'import { createBudget } from "./barrel.js";\n' }), FULL);
  });

  it("stays once the user has changed it", () => {
    const after = grown(projectOf({ "headgate.js": SMALL }));
    assert.equal(after({ "nested.js": NESTED, "headgate.js": `${FULL}// mine\n` }), `${FULL}// mine\n`);
  });
});
