import assert from "node:assert/strict";
import { Project } from "../support/packed-project.js";
import { lint } from "../support/lint.js";
import { FIXED, IMPORT, itRewrites, SITE } from "./rewrites.js";

const REQUIRE = 'const { mapLimit } = require("headgate");';
const EQUALS = 'import headgate = require("headgate");';
const firstLine = (code, name, files = {}, options = {}) =>
  lint(code, name, { cwd: new Project(files).directory, options }).output.split("\n")[0];
const plain = `async function f(ids) { await ${SITE}; }`;

describe("the import that the fix adds", () => {
  describe("follows the file's module system", () => {
    const typed = (type) => ({ "package.json": { type } });
    const verbatim = { "tsconfig.json": { compilerOptions: { verbatimModuleSyntax: true, module: "NodeNext" } } };
    for (const [name, code, files, expected] of [
      ["a.mjs", plain, typed("commonjs"), IMPORT],
      ["a.cjs", plain, typed("module"), REQUIRE],
      ["a.js", plain, typed("module"), IMPORT],
      ["a.js", plain, typed(undefined), REQUIRE],
      ["a.js", plain, { "package.json": "{" }, REQUIRE],
      ["in/a.js", plain, { ...typed("module"), "in/package.json": {} }, REQUIRE],
      ["a.js", `export ${plain}`, typed("commonjs"), IMPORT],
      ["a.js", `await ${SITE};`, {}, IMPORT],
      ["a.js", `${plain} module.exports = f;`, typed("module"), REQUIRE],
      ["a.js", `${plain} f(process.argv, window);`, {}, REQUIRE],
      ["a.ts", plain, {}, IMPORT],
      ["a.ts", plain, verbatim, EQUALS],
      ["a.cts", plain, {}, EQUALS],
      ["a.ts", `${plain} export = f;`, {}, EQUALS],
      ["a.ts", `${plain} module.exports = f;`, {}, REQUIRE.replace(";", ' as typeof import("headgate");')],
    ]) {
      it(`${name}, ${JSON.stringify(files)}: ${code}`, () => assert.equal(firstLine(code, name, files), expected));
    }

    for (const code of [
      `${plain} document.onclick = f;`,
      `${plain} if (typeof module === "object") module.exports = f;`,
    ]) {
      it(`reports a classic script and leaves it: ${code}`, () => {
        const { messages, output } = lint(code, "a.js");
        assert.match(messages[0].message, /classic script/);
        assert.equal(output, code);
      });
    }
  });

  describe("goes below what belongs to the file, and above what belongs to a statement", () => {
    const statement = (call) => `export const f = (ids) => ${call};\n`;
    for (const [above, below] of [
      ['#!/usr/bin/env node\n"use strict";\n"use client"; // why\n', ""],
      ["// @ts-check\n", "// Loads them.\n"],
      ['/// <reference types="node" />\n/* eslint-disable no-console */\n', "// eslint-disable-next-line no-var\n"],
      ["/** @jest-environment jsdom */\n", "/** Loads them. */\n"],
      ["// Copyright 2026 Someone\n// All rights reserved.\n", "// @ts-expect-error\n"],
      ["/*! Some licence */\n", ""],
      ["// About this file.\n\n", "// About f.\n// More about f.\n"],
      ["", "/** @param ids the ids */\n\n"],
    ]) {
      itRewrites(
        JSON.stringify([above, below]),
        above + below + statement(SITE),
        `${above}${IMPORT}\n\n${below}${statement(FIXED)}`,
      );
    }

    itRewrites(
      "after the packages, and before the project's own modules",
      `import a from "a"; // a\n// b\nimport b from "./b.js";\nawait ${SITE};`,
      `import a from "a"; // a\n${IMPORT}\n// b\nimport b from "./b.js";\nawait ${FIXED};`,
    );
    itRewrites("on a crowded line", `"use strict"; await ${SITE};`, `"use strict"; ${IMPORT} await ${FIXED};`);
    itRewrites(
      "before a use that comes above the other requires",
      `main();\nconst a = require("a");\nfunction main() { return ${SITE}; }`,
      `${REQUIRE}\n\nmain();\nconst a = require("a");\nfunction main() { return ${FIXED}; }`,
      { name: "a.cjs" },
    );
    itRewrites(
      "above a decorator",
      `@tag export class A { f(ids) { return ${SITE}; } }`,
      `${IMPORT}\n\n@tag export class A { f(ids) { return ${FIXED}; } }`,
      { name: "a.ts" },
    );
  });

  describe("follows the file's style", () => {
    itRewrites(
      "quotes, semicolons and line ends",
      `import {a} from 'a'\r\nawait ${SITE}\r\n`,
      `import {a} from 'a'\r\nimport {mapLimit} from 'headgate'\r\nawait ${FIXED}\r\n`,
    );
    itRewrites(
      "but ends a statement that the next line would continue",
      `(async () => { await ${SITE} })()`,
      `${REQUIRE}\n\n(async () => { await ${FIXED} })()`,
      { name: "a.cjs" },
    );
  });

  describe("joins what is there", () => {
    for (const [before, after, callee = "mapLimit", name = "a.ts"] of [
      ['import { createLimiter } from "headgate";', 'import { createLimiter, mapLimit } from "headgate";'],
      ['import {\n  a // a\n} from "headgate";', 'import {\n  a, // a\n  mapLimit\n} from "headgate";'],
      ['import { mapSettledLimit } from "headgate";', 'import { mapLimit, mapSettledLimit } from "headgate";'],
      ['import { mapLimit as each } from "headgate";', undefined, "each"],
      ['import * as gate from "headgate";', undefined, "gate.mapLimit"],
      ['import type { A } from "headgate";', `import type { A } from "headgate";\n${IMPORT}`],
      ['const { a } = require("headgate");', 'const { a, mapLimit } = require("headgate");', "mapLimit", "a.cjs"],
      [EQUALS, undefined, "headgate.mapLimit"],
    ]) {
      const rest = (call) => `\nconst f = (ids) => ${call};`;
      itRewrites(before, before + rest(SITE), (after ?? before) + rest(`${callee}(ids, 16, get)`), { name });
    }

    for (const early of [`const f = (ids) => ${SITE};\nf(ids);`, `const api = { f: (ids) => ${SITE} };\napi.f(ids);`]) {
      it(`but not a require below ${early}`, () => {
        const code = `${early}\nconst { createLimiter } = require("headgate");`;
        assert.equal(firstLine(code, "a.cjs"), REQUIRE);
      });
    }

    it("but not a require that runs after the site", () => {
      const code = `const all = f(ids);\nconst { mapLimit } = require("headgate");\nfunction f(ids) { return ${SITE}; }`;
      assert.equal(firstLine(code, "a.cjs"), 'const { mapLimit: headgateMapLimit } = require("headgate");');
    });
  });

  it("is not added to a file that declares its own require", () => {
    const code = `function require(name) {}\nmodule.exports = (ids) => ${SITE};`;
    const { output, messages } = lint(code, "a.cjs");
    assert.deepEqual([output, messages.length], [code, 1]);
  });

  describe("takes another name where mapLimit is", () => {
    for (const [how, code] of [
      ["declared", `function mapLimit() {} await ${SITE};`],
      ["shadowed", `export const f = (ids, mapLimit) => ${SITE};`],
      ["a global", `mapLimit(); await ${SITE};`],
    ]) {
      it(how, () => assert.equal(firstLine(code, "a.mjs"), 'import { mapLimit as headgateMapLimit } from "headgate";'));
    }
    it("imported, and shadowed at a site", () => {
      const line = firstLine(`${IMPORT}\nexport const f = (ids, mapLimit) => ${SITE};`, "a.mjs");
      assert.equal(line, 'import { mapLimit, mapLimit as headgateMapLimit } from "headgate";');
    });
  });

  describe("comes from the runtime option", () => {
    const config = (compilerOptions) => ({ "lib/gate.ts": "", "tsconfig.json": { compilerOptions } });
    for (const [runtime, name, files, expected] of [
      ["@acme/gate", "src/a.mjs", {}, "@acme/gate"],
      ["gate/index.js", "src/a.mjs", {}, "gate/index.js"],
      ["./lib/gate.js", "src/deep/a.mjs", {}, "../../lib/gate.js"],
      ["lib/gate.js", "a.mjs", { "lib/gate.js": "" }, "./lib/gate.js"],
      ["./lib/gate", "lib/a.mjs", { "lib/gate.mjs": "" }, "./gate.mjs"],
      ["./lib/gate.ts", "src/a.ts", config({ module: "nodenext" }), "../lib/gate.js"],
      ["./lib/gate.ts", "src/a.ts", config({ moduleResolution: "Bundler" }), "../lib/gate"],
      [
        "./lib/gate.ts",
        "src/a.ts",
        { ...config({ module: "preserve" }), "src/tsconfig.json": { extends: "../tsconfig" } },
        "../lib/gate",
      ],
      ["./lib/gate.ts", "src/a.ts", config({ allowImportingTsExtensions: true }), "../lib/gate.ts"],
      ['a"b\\c\n', "a.mjs", {}, 'a\\"b\\\\c\\n'],
    ]) {
      it(`${JSON.stringify(runtime)} in ${name} is ${expected}`, () => {
        assert.equal(firstLine(`export ${plain}`, name, files, { runtime }), `import { mapLimit } from "${expected}";`);
      });
    }

    it("finds the project's root from a folder below it", () => {
      const cwd = new Project({ "lib/gate.js": "", "app/a.mjs": "" }).path("app");
      assert.match(
        lint(plain, "a.mjs", { cwd, options: { runtime: "./lib/gate.js" } }).output,
        /"\.\.\/lib\/gate\.js"/,
      );
    });

    it("writes the inline helper once", () => {
      const code = `await ${SITE};\nawait Promise.allSettled(ids.map(get));\n`;
      const { output } = lint(code, "a.mjs", { options: { runtime: "inline" } });
      assert.ok(output.startsWith("const { mapLimit, mapSettledLimit } = headgateRuntime();\n"));
      assert.equal(output.match(/function headgateRuntime/g).length, 1);
    });
  });
});
