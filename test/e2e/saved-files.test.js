import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { packedProject } from "../support/packed-project.js";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const crlf = (text) => text.replaceAll("\n", "\r\n");
const wide = (text) => text.replaceAll("urls", "größen𠮷").replace("  return", '  log("🎉👩‍🔬"); return');
const withBytes = (bytes) => (text) => Buffer.from(text.replace("  return", `  log("${bytes}"); return`), "latin1");

// Saving and fixing must commute: each form of the input becomes the same form of the output.
const READ_BY_ESLINT = {
  "crlf.js": crlf,
  "bom.js": (text) => `\uFEFF${text}`,
  "bom-crlf-shebang.js": (text) => crlf(`\uFEFF#!/usr/bin/env node\n${text}`),
  "tabs.js": (text) => text.replaceAll("  ", "\t"),
  "no-final-newline.js": (text) => text.trimEnd(),
  "emoji.js": wide,
  "my files/naïve (copy) [2] 🎉.js": (text) => text,
};
const READ_BY_THE_BIN = {
  ...READ_BY_ESLINT,
  "utf-16le.js": (text) => utf16(`\uFEFF${crlf(wide(text))}`),
  "utf-16be.js": (text) => utf16(`\uFEFF${wide(text)}`).swap16(),
  "windows-1252.js": withBytes("caf\xe9 \x80\x85\x81"),
  "euc-jp.js": withBytes("\xc6\xfc\xcb\xdc"),
};

const saved = (forms, text) => Object.fromEntries(Object.entries(forms).map(([name, save]) => [name, save(text)]));
const assertBytes = (project, name, expected) =>
  assert.equal(readFileSync(project.path(name), "latin1"), Buffer.from(expected).toString("latin1"));
const eslintConfig = (options) => `import headgate from "headgate/eslint-plugin";
const rules = { "headgate/no-unbounded-promise-all": ["error", ${JSON.stringify(options)}] };
export default [headgate.configs.recommended, { rules }];`;
const eslintFix = (project) => project.run(process.execPath, ["node_modules/eslint/bin/eslint.js", "--fix"]);

describe("files as people save them", () => {
  const tools = [
    ["ESLint", READ_BY_ESLINT, eslintFix],
    ["the bin", READ_BY_THE_BIN, (project) => project.headgate(["--fix"])],
  ];
  for (const [tool, forms, fix] of tools) {
    describe(`keep their form when ${tool} fixes them`, () => {
      let project;
      before(() => {
        const files = { ...saved(forms, UNBOUNDED), "eslint.config.js": eslintConfig({}) };
        project = packedProject({ files, link: ["eslint"] });
        const { status, stdout, stderr } = fix(project);
        assert.equal(status, 0, stdout + stderr);
      });
      for (const [name, expected] of Object.entries(saved(forms, FIXED))) {
        it(name, () => assertBytes(project, name, expected));
      }
    });
  }

  it("a patch applies to each of them, and gives what the fix gives", () => {
    const forms = { ...READ_BY_THE_BIN, 'a "quoted"\tname\\.js': (text) => text };
    const project = packedProject({ files: saved(forms, UNBOUNDED) });
    const { stdout } = project.headgate(["--diff"], { encoding: "buffer" });
    project.output("git", ["apply", "--whitespace=nowarn"], { input: stdout });
    for (const [name, expected] of Object.entries(saved(forms, FIXED))) assertBytes(project, name, expected);
  });

  const refused = [
    ["UTF-16 with no mark", utf16(UNBOUNDED), /UTF-16 with no byte-order mark/],
    ["cut-off UTF-16", utf16(`\uFEFF${UNBOUNDED}`).subarray(0, -1), /odd number of bytes/],
    ["UTF-32", utf32(`\uFEFF${UNBOUNDED}`), /UTF-32/],
    ["Shift JIS whose second byte is a backslash", withBytes("\x95\x5c")(UNBOUNDED), /not UTF-8 and does not parse/],
    ["a code page that may lack a letter of the import", withBytes("\xe9")(UNBOUNDED), /not ASCII/, ["--runtime", "é"]],
  ];
  for (const [name, bytes, cause, args = []] of refused) {
    it(`the bin names the cause and leaves alone ${name}`, () => {
      const project = packedProject({ files: { "a.js": bytes } });
      const { status, stdout } = project.headgate(["--fix", ...args]);
      assert.equal(status, 1);
      assert.match(stdout, cause);
      assertBytes(project, "a.js", bytes);
    });
  }

  it("a runtime with quotes and a backslash stays one string in the import", async () => {
    const runtime = `it's "a"\\b`;
    const files = { "double.js": UNBOUNDED, "single.js": UNBOUNDED.replaceAll('"', "'") };
    const project = packedProject({
      files: { ...files, "eslint.config.js": eslintConfig({ runtime }) },
      link: ["eslint"],
    });
    assert.equal(eslintFix(project).status, 0);
    const { parser } = await import("typescript-eslint");
    for (const name of Object.keys(files)) {
      const sources = parser.parseForESLint(project.read(name)).ast.body.flatMap((node) => node.source?.value ?? []);
      assert.deepEqual(sources.sort(), ["catalog", runtime]);
    }
  });
});
