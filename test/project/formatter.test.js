import assert from "node:assert/strict";
import { formatterSettings } from "../../project/formatter.js";
import { Project } from "../support/packed-project.js";

const USUAL = {
  width: 80,
  tabWidth: 2,
  useTabs: false,
  quote: '"',
  semicolons: true,
  trailingCommas: "all",
  arrowParens: "always",
  bracketSpacing: true,
};
const OPTIONS = { printWidth: 100, singleQuote: true, semi: false };
const LITERAL = "{ printWidth: 100, 'singleQuote': true, /* ours */ semi: false, }";
const settingsIn = (files, name = "src/a.ts") => formatterSettings(new Project(files).path(name));

describe("the formatter's settings", () => {
  const forms = {
    JSON: { ".prettierrc": OPTIONS },
    YAML: { ".prettierrc": "# ours\nprintWidth: 100\nsingleQuote: true\nsemi: false\n" },
    JSON5: { ".prettierrc.json5": LITERAL },
    TOML: { ".prettierrc.toml": "printWidth = 100\nsingleQuote=true\nsemi = false\n[[overrides]]\nsemi = true" },
    "package.json": { "package.json": { prettier: OPTIONS }, "src/package.json": { type: "module" } },
    "a module that is not run": {
      "prettier.config.ts": `process.exit(3);\nconst config: C = ${LITERAL};\nexport default config satisfies C;`,
    },
    "a shared package": {
      "package.json": { prettier: "@acme/style" },
      "node_modules/@acme/style/package.json": { main: "config" },
      "node_modules/@acme/style/config.js": `module.exports = ${LITERAL};`,
    },
    "a spread of another file": {
      ".prettierrc.cjs": `module.exports = { ...require("./base"), ...require("./.prettierrc.cjs"), semi: false, plugins: [find()] };`,
      "base.json": { ...OPTIONS, semi: true },
    },
    overrides: {
      ".prettierrc.json": {
        overrides: [
          { files: "*.{js,ts}", options: OPTIONS },
          { files: ["src/**"], excludeFiles: "a.*", options: { semi: true } },
        ],
      },
    },
    ".editorconfig under Prettier": {
      ".prettierrc": { ...OPTIONS, printWidth: undefined },
      ".editorconfig": "[*]\nmax_line_length = 100",
    },
    Biome: {
      "biome.jsonc": {
        extends: ["./base.json"],
        overrides: [{ includes: ["src/**", "!**/*.js"], javascript: { formatter: { semicolons: "asNeeded" } } }],
      },
      "base.json": {
        formatter: { indentStyle: "space", lineWidth: 100 },
        javascript: { formatter: { quoteStyle: "single" } },
      },
      ".prettierrc": {},
    },
    "Prettier, where Biome only lints": { "biome.json": { formatter: { enabled: false } }, ".prettierrc": OPTIONS },
    Deno: { "deno.json": { fmt: { lineWidth: 100, singleQuote: true, semiColons: false } } },
  };
  for (const [form, files] of Object.entries(forms)) {
    it(`come from ${form}`, () =>
      assert.deepEqual(settingsIn(files), { ...USUAL, width: 100, quote: "'", semicolons: false }));
  }

  it("are each formatter's own where nothing valid is set", () => {
    assert.deepEqual(settingsIn({ "biome.json": {} }), { ...USUAL, useTabs: true });
    assert.deepEqual(settingsIn({ "package.json": { devDependencies: { prettier: "^2.8.0" } } }), {
      ...USUAL,
      trailingCommas: "es5",
    });
    for (const wrong of ["{ [", "null", { printWidth: -1, semi: "no", overrides: [null] }])
      assert.deepEqual(settingsIn({ ".prettierrc": wrong }), USUAL);
    assert.equal(settingsIn({ "package.json": {} }), undefined);
  });

  it("are only the width and the indent from .editorconfig alone", () => {
    const files = {
      ".editorconfig": "[*]\nmax_line_length = 60",
      "app/.editorconfig":
        "root = true\r\n[*]\r\nindent_style = Tab\r\ntab_width = 8\r\n[*.md]\r\nindent_style = space\r\n[src/**.ts]\r\ntab_width = 3",
    };
    assert.deepEqual(settingsIn(files, "app/src/deep/a.ts"), { useTabs: true, tabWidth: 3 });
  });
});
