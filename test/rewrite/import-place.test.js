import assert from "node:assert/strict";
import { Project } from "../support/packed-project.js";
import { lint } from "../support/lint.js";
import { SITE } from "./rewrites.js";

const fixIn = (files, name, code, options = {}) =>
  lint(code, name, { cwd: new Project({ ...files, [name]: code }).directory, options });
const load = `async function load(ids) { await ${SITE}; }`;
const specifiers = (text) =>
  Array.from(text.matchAll(/(?:from |import |require\()"(.*)"|^$/gm), ([, from]) => from ?? "|").join(" ");

describe("a TypeScript file with no import or export", () => {
  const config = (compilerOptions = {}) => ({ "tsconfig.json": { compilerOptions } });
  for (const [kind, files, code = load] of [
    ["whose function another file calls", { ...config(), "page.ts": "load([]);" }],
    ["whose type a module names", { ...config(), "page.ts": "export let row: Row;" }, `type Row = 1; ${load}`],
    ["that another file reaches through window", { ...config(), "page.ts": "window.load([]);" }],
    ["that is joined into one output", config({ outFile: "all.js" })],
    ["that adds to a global interface", config(), `interface Window { rows: 1 } ${load}`],
  ]) {
    it(`${kind} is reported`, () => {
      const { output, messages } = fixIn(files, "load.ts", code);
      assert.equal(output, code);
      assert.match(messages[0].message, /global names/);
    });
  }

  for (const [kind, files] of [
    ["that nothing else names", { ...config(), "page.ts": "// load\nfunction go(load) { return [load, a.load]; }" }],
    ["whose name a module has for its own", { ...config(), "page.ts": 'import { load } from "x"; load();' }],
    ["that the compiler takes for a module", { ...config({ moduleDetection: "force" }), "page.ts": "load([]);" }],
  ]) {
    it(`${kind} is fixed`, () => assert.match(fixIn(files, "load.ts", load).output, /^import /));
  }

  it("takes an inline helper under a name of its own", () => {
    const { output } = fixIn({ ...config(), "page.ts": "load([]);" }, "load.ts", load, { runtime: "inline" });
    assert.match(output, /^var \{ mapLimit: mapLimitByNumber \} = headgateRuntimeLoad\(\)/);
  });
});

describe("a script of an Astro component", () => {
  const component = (tag) =>
    `---\nconst title = 1;\n---\n<script>other();</script>\n<script${tag}>\n  ${load}\n</script>`;
  const fixPart = (tag) =>
    lint(load, "page.astro/1.js", { cwd: new Project({ "page.astro": component(tag) }).directory });
  it("is fixed where Astro bundles it", () => assert.match(fixPart("").output, /^import /));
  for (const tag of [" is:inline", " define:vars={{ ids }}", ' type="module"']) {
    it(`is reported with${tag}`, () => {
      const { output, messages } = fixPart(tag);
      assert.equal(output, load);
      assert.match(messages[0].message, /Astro does not bundle/);
    });
  }
});

describe("under Deno", () => {
  const deno = { "deno.json": {}, "package.json": {}, "gate.ts": "" };
  for (const [kind, files, name, code, runtime, expected] of [
    ["a plain script imports", deno, "a.js", load, "headgate", 'import { mapLimit } from "headgate";'],
    [
      "the global gives it away",
      {},
      "a.js",
      `${load} load(Deno.args, self);`,
      "headgate",
      'import { mapLimit } from "headgate";',
    ],
    [
      "a copy keeps its extension",
      deno,
      "a.ts",
      `import "./old.js";\n${load}`,
      "./gate.ts",
      'import { mapLimit } from "./gate.ts";',
    ],
    [
      "but not in a Node package that publishes there",
      { ...deno, "tsconfig.json": {} },
      "a.ts",
      `export ${load}`,
      "./gate.ts",
      'import { mapLimit } from "./gate.js";',
    ],
  ]) {
    it(kind, () => assert.ok(fixIn(files, name, code, { runtime }).output.includes(expected)));
  }
});

describe("the import goes where the file's order puts it", () => {
  const files = { "tsconfig.json": { compilerOptions: { paths: { "@app/*": ["./src/*"] } } } };
  for (const expected of [
    "node:fs express headgate zod @app/db ./a",
    "zod express headgate @/db ~/a #b",
    "@scope/a axios headgate | @app/db | ./a",
    "node:fs | headgate | @app/db",
    "headgate @app/db ./a",
    "reflect-metadata! headgate ./a",
    "./a ./b express headgate zod",
    "express fs headgate path",
    "axios headgate zod | @acme/db | ./a",
    "react | axios headgate | ./a",
  ]) {
    it(expected, () => {
      const statement = (from, index) =>
        from === "|" ? "" : from.endsWith("!") ? `import "${from.slice(0, -1)}";` : `import a${index} from "${from}";`;
      const own = expected
        .replace("| headgate |", "|")
        .split(" ")
        .filter((from) => from !== "headgate");
      const { output } = fixIn(files, "src/x.ts", `${own.map(statement).join("\n")}\n${load}`);
      assert.equal(specifiers(output), expected.replace("!", ""));
    });
  }

  const importsOf = (list) =>
    list
      .split(" ")
      .map((from, index) => (from === "|" ? "" : `import a${index} from "${from}";`))
      .join("\n");
  const workspace = { "package.json": { workspaces: ["libs/*"] }, "libs/db/package.json": { name: "@acme/db" } };
  for (const [neighbour, own, expected] of [
    ["zod | @acme/db | ./a", "@acme/db | ./a", "headgate | @acme/db | ./a"],
    ["zod @acme/ui ./a", "@acme/db ./a", "headgate @acme/db ./a"],
    ["zod | @private/log", "@private/db", "headgate | @private/db"],
    ["@acme/db zod ./a", "@acme/db ./a", "@acme/db headgate ./a"],
    ["@acme/db | zod | ./a", "@acme/db | ./a", "@acme/db | headgate | ./a"],
    ["@/db zod ./a", "@/db ./a", "@/db headgate ./a"],
    ["node:fs | zod | ./a", "node:fs", "node:fs | headgate |"],
    ["react | axios zod | ./a", "react | zod", "react | headgate zod"],
    ["./a zod", "./a", "headgate ./a"],
  ]) {
    it(`${expected}, beside a file with ${neighbour}`, () => {
      const others = { ...workspace, "app/other/y.ts": importsOf(neighbour) };
      assert.equal(specifiers(fixIn(others, "app/src/x.ts", `${importsOf(own)}\n${load}`).output), expected);
    });
  }

  it("but a require stays above the project's own modules", () => {
    const code = `const a = require("./a");\nconst express = require("express");\n${load}`;
    assert.equal(specifiers(fixIn({}, "x.cjs", code).output), "headgate ./a express");
  });
});

describe("a vendored copy", () => {
  const files = {
    "package.json": { imports: { "#lib/*": "./src/lib/*.ts" } },
    "tsconfig.json": { compilerOptions: { baseUrl: ".", paths: { "@/*": ["./src/*"], "@ui/*": ["./ui/*"] } } },
    "src/lib/gate.ts": "",
    "src/db.ts": "",
  };
  for (const [own, expected, name = "src/pages/deep/a.ts"] of [
    ['import { db } from "@/db";', "@/lib/gate"],
    ['import { db } from "@/db.js";', "@/lib/gate.js"],
    ['import { db } from "@ui/button";', "@/lib/gate"],
    ['import { db } from "#lib/db";', "#lib/gate"],
    ['import { db } from "src/db";', "src/lib/gate"],
    ['import { db } from "../../db";', "../../lib/gate"],
    ['import type { Db } from "@/db";\nimport { b } from "./b";', "../../lib/gate"],
    ['import { db } from "@/db";\nimport { b } from "./b";', "./gate", "src/lib/a.ts"],
  ]) {
    it(`is ${expected} beside ${own}`, () => {
      const { output } = fixIn(files, name, `${own}\n${load}`, { runtime: "./src/lib/gate.ts" });
      assert.ok(output.includes(`import { mapLimit } from "${expected}";`), output);
    });
  }

  it("is never spelt as a package", () => {
    const { output } = fixIn({ ...files, "headgate.ts": "" }, "src/a.ts", `import "src/db";\n${load}`, {
      runtime: "./headgate.ts",
    });
    assert.match(output, /from "\.\.\/headgate"/);
  });

  it("is joined however its import is spelt", () => {
    const { output } = fixIn(files, "src/a.ts", `import { createBudget } from "#lib/gate";\n${load}`, {
      runtime: "./src/lib/gate.ts",
    });
    assert.match(output, /^import \{ createBudget, mapLimit \} from "#lib\/gate";\nasync/);
  });
});

describe("the inline helper", () => {
  const options = { runtime: "inline" };
  const nest = `export const nest = (rows) => Promise.all(rows.map((ids) => ${SITE}));\n`;
  const small = () => lint(`export ${load}\n`, "a.mjs", { options }).output;

  it("is small for a plain number", () => assert.doesNotMatch(small(), /createBudget/));
  for (const [need, more, settings] of [
    ["a budget", nest, options],
    ["onError", `await ${SITE};\n`, { ...options, onError: "stop" }],
  ]) {
    it(`grows in place for ${need}`, () => {
      const { output } = lint(small().replace(/^ *\/\/.*\n|\/\*\*.*?\*\//gm, "") + more, "a.mjs", {
        options: settings,
      });
      assert.equal(output.match(/function headgateRuntime/g).length, 1);
      assert.match(output, /function createBudget/);
    });
  }
});
