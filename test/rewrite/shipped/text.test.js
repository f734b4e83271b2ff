import assert from "node:assert/strict";
import { Linter } from "eslint";
import js from "@eslint/js";
import prettier from "prettier";
import typescript from "typescript-eslint";
import { inlineHelperSize, inlineHelperText } from "../../../rewrite/shipped/inline-helper.js";
import { isVendoredFile, vendoredFileSize, vendoredFileText } from "../../../rewrite/shipped/vendored-file.js";

const vendored = (language, module, size) => vendoredFileText({ language, module, size });
const inline = (typed, more) => inlineHelperText({ name: "limiter", typed, ...more });
const TEXTS = {
  "vendored.ts": vendored("ts", "esm"),
  "vendored.cts": vendored("ts", "cjs"),
  "vendored.js": vendored("js", "esm"),
  "vendored.cjs": vendored("js", "cjs"),
  "small-copy.ts": vendored("ts", "esm", "small"),
  "small-copy.js": vendored("js", "esm", "small"),
  "full-copy.ts": vendored("ts", "esm", "full"),
  "full-copy.cjs": vendored("js", "cjs", "full"),
  "inline.ts": `limiter();\n${inline(true)}`,
  "inline.js": `limiter();\n${inline(false)}`,
  "bare.js": `limiter();\n${inline(false, { jsdoc: false })}`,
  "small.ts": `limiter();\n${inline(true, { size: "small" })}`,
  "small.js": `limiter();\n${inline(false, { size: "small" })}`,
  "small-bare.js": `limiter();\n${inline(false, { size: "small", jsdoc: false })}`,
};

describe("the text of the vendored file and the inline helper", () => {
  for (const [file, text] of Object.entries(TEXTS)) {
    it(`${file} passes the recommended lint rules, with no globals but the language's`, () => {
      const config = [js.configs.recommended, ...(file.endsWith("ts") ? typescript.configs.recommended : [])];
      // Without the copy's own directives, which turn every rule off, and the statement that is there for their sake.
      const bare = text.replace(/^(\/\* eslint|.*"This statement).*\n/gm, "");
      assert.deepEqual(new Linter().verify(bare, config, file), []);
    });

    it(`${file} is ASCII, and can stand in a script block`, () => {
      assert.doesNotMatch(text, /[^\n -~]/);
      assert.doesNotMatch(text, /<\/?(script|style|template)|<!--|-->|(?<![\w$])\$[\w$]/i);
    });
  }

  for (const typed of [true, false]) {
    it(`the ${typed ? "TypeScript" : "JavaScript"} helper is one function declaration`, () => {
      const { body } = typescript.parser.parseForESLint(inline(typed)).ast;
      assert.deepEqual(
        body.map(({ type, id }) => [type, id.name]),
        [["FunctionDeclaration", "limiter"]],
      );
    });
  }

  it("the small helper adds under 80 lines, with its call and the blank lines around it", () => {
    for (const file of ["small.ts", "small.js", "small-bare.js"]) {
      const added = TEXTS[file].split("\n").length + 2;
      assert.ok(added < 80, `${file} adds ${added} lines`);
    }
  });

  it("a small copy has under 100 lines, and one that has grown under 200", () => {
    for (const [file, text] of Object.entries(TEXTS).filter(([name]) => name.includes("copy"))) {
      const lines = text.split("\n").length;
      assert.ok(lines < (file.startsWith("small") ? 100 : 200), `${file} has ${lines} lines`);
    }
  });

  it("tells a copy's size from its text, whatever was added to it", () => {
    const texts = [`${TEXTS["small-copy.js"]}// createBudget`, TEXTS["full-copy.ts"], TEXTS["vendored.js"], ""];
    assert.deepEqual(texts.map(vendoredFileSize), ["small", "full", "full", undefined]);
  });

  it("tells a helper's size from its text", () => {
    const sizes = [TEXTS["small.js"], TEXTS["inline.ts"], "function headgateRuntime() {}"].map(inlineHelperSize);
    assert.deepEqual(sizes, ["small", "full", undefined]);
  });

  it("is left as it is by Prettier, whatever its options", async () => {
    const odd = { singleQuote: true, useTabs: true, printWidth: 40, bracketSpacing: false };
    for (const semi of [true, false]) {
      for (const [filepath, text] of Object.entries({
        "a.ts": vendoredFileText({ language: "ts", module: "esm", semicolon: semi }),
        "a.cjs": vendoredFileText({ language: "js", module: "cjs", semicolon: semi }),
        ...Object.fromEntries(
          ["small", "full"].flatMap((size) => [
            [`${size}.ts`, vendoredFileText({ language: "ts", module: "esm", semicolon: semi, size })],
            [`${size}.cjs`, vendoredFileText({ language: "js", module: "cjs", semicolon: semi, size })],
          ]),
        ),
        "b.ts": `${inline(true, { size: "small" })}\n`,
        "b.js": `${inline(false)}\n`,
      })) {
        assert.equal(await prettier.format(text, { filepath, semi, ...odd }), text);
      }
    }
  });

  it("the vendored file passes any ESLint rules, or none, and has no unused directive", () => {
    const linterOptions = { reportUnusedDisableDirectives: "error", reportUnusedInlineConfigs: "error" };
    for (const config of [{}, js.configs.all, { rules: { "max-lines": "error" } }]) {
      for (const file of ["vendored.js", "small-copy.js"])
        assert.deepEqual(new Linter().verify(TEXTS[file], [config, { linterOptions }], file), []);
    }
  });

  it("the helper works in a file that has its own Set, Array and Number", async () => {
    const program = `const Set = 0, Array = 0, Number = 0; return limiter();\n${inline(false)}`;
    const { mapLimit, createBudget } = new Function(program)();
    assert.deepEqual(await mapLimit([1, 2, 3], createBudget(2), async (n) => n * 2), [2, 4, 6]);
  });
});

describe("isVendoredFile", () => {
  const text = vendored("ts", "esm");

  it("knows a copy, also after it was saved another way or got a header", () => {
    for (const copy of [text, `\uFEFF${text.replaceAll("\n", "\r\n")}`, `/* (c) Example */\n${text}`]) {
      assert.equal(isVendoredFile(copy), true);
    }
  });

  it("does not take a user's file for one", () => {
    for (const other of ["", "export function mapLimit() {}", inline(true), `const text = ${JSON.stringify(text)};`]) {
      assert.equal(isVendoredFile(other), false);
    }
  });
});
