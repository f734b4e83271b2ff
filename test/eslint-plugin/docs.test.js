import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { DEFAULT_OPTIONS } from "../../project/options.js";
import plugin from "../../eslint-plugin/index.js";
import { lint, RULE_ID } from "../support/lint.js";

const read = (page) => readFileSync(new URL(`../../${page}`, import.meta.url), "utf8");

const pages = ["README.md", ...readdirSync(new URL("../../docs", import.meta.url)).map((name) => `docs/${name}`)];

for (const page of pages.filter((name) => name.endsWith(".md"))) {
  describe(`the examples in ${page}`, () => {
    const examples = read(page).matchAll(/^```([jt]s) (fix|fixed|report|silent)\n([^]*?)^```/gm);
    const blocks = Array.from(examples, ([, language, kind, code]) => ({ language, kind, code }));
    const ownRule = Object.keys(plugin.rules).find((name) => page === `docs/${name}.md`);
    const rules = [ownRule ? `headgate/${ownRule}` : RULE_ID];
    if (page === "README.md") it("include a fix", () => assert.ok(blocks.some(({ kind }) => kind === "fix")));
    for (const [index, { language, kind, code }] of blocks.entries()) {
      it(`${index + 1} is ${kind}`, () => {
        const { messages, output } = lint(code, `file.m${language}`, { rules });
        const sites = code.match(/Promise\.all/g)?.length;
        if (kind === "fixed" || kind === "silent") assert.deepEqual(messages, []);
        else assert.ok(messages.length >= (sites ?? 1), `only ${messages.length} reports`);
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
