import assert from "node:assert/strict";
import { Linter } from "eslint";
import js from "@eslint/js";
import typescript from "typescript-eslint";
import { inlineHelperText } from "../../../eslint-plugin/shipped/inline-helper.js";
import { isVendoredFile, vendoredFileText } from "../../../eslint-plugin/shipped/vendored-file.js";

const vendored = (language, module) => vendoredFileText({ language, module });
const inline = (typed) => inlineHelperText({ name: "limiter", typed });
const TEXTS = {
  "vendored.ts": vendored("ts", "esm"),
  "vendored.cts": vendored("ts", "cjs"),
  "vendored.js": vendored("js", "esm"),
  "vendored.cjs": vendored("js", "cjs"),
  "inline.ts": `limiter();\n${inline(true)}`,
  "inline.js": `limiter();\n${inline(false)}`,
};

describe("the text of the vendored file and the inline helper", () => {
  for (const [file, text] of Object.entries(TEXTS)) {
    it(`${file} passes the recommended lint rules, with no globals but the language's`, () => {
      const config = [js.configs.recommended, ...(file.endsWith("ts") ? typescript.configs.recommended : [])];
      assert.deepEqual(new Linter().verify(text, config, file), []);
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
