import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { DEFAULT_OPTIONS } from "../../eslint-plugin/options.js";
import { lint } from "./lint.js";

const read = (page) => readFileSync(new URL(`../../${page}`, import.meta.url), "utf8");

for (const page of ["docs/rule.md", "README.md"]) {
  describe(`the examples in ${page}`, () => {
    const blocks = Array.from(read(page).matchAll(/^```js (\w+)\n([^]*?)^```/gm), ([, kind, code]) => ({ kind, code }));
    it("include a fix", () => assert.ok(blocks.some(({ kind }) => kind === "fix")));
    for (const [index, { kind, code }] of blocks.entries()) {
      it(`${index + 1} is ${kind}`, () => {
        const { messages, output } = lint(code);
        const sites = kind === "fix" || kind === "report" ? code.match(/Promise\.all/g).length : 0;
        assert.equal(messages.length, sites);
        assert.equal(output, kind === "fix" ? blocks[index + 1].code : code);
      });
    }
  });
}

it("the rule's page gives each option with its default", () => {
  for (const [name, value] of Object.entries(DEFAULT_OPTIONS)) {
    assert.ok(read("docs/rule.md").includes(`| \`${name}\` | \`${JSON.stringify(value)}\` |`), name);
  }
});
