import assert from "node:assert/strict";
import { OVERLAP_AFTER_FIX, overlapCode } from "../support/overlap-program.js";
import { documented } from "./documented-config.js";
import { PINNED, RULE_ID, installedProject } from "./installed-project.js";

const code = overlapCode();
const typedCode = overlapCode({ typed: true });
const indented = (text) => text.replace(/^(?=.)/gm, "  ");
const start = "globalThis.measured = measure();";
const otherSite = "export const loadAll = (urls) => Promise.all(urls.map((url) => fetch(url)));";

// Each component is compiled by its framework and rendered, so an import in the wrong block fails.
const FRAMEWORKS = {
  Vue: {
    tools: PINNED.vue,
    components: {
      "script.vue": `<template><p /></template>\n\n<script>\n${code}${start}\nexport default {};\n</script>\n`,
      "setup.vue": `<script setup>\n${code}${start}\n</script>\n\n<template><p /></template>\n<style>p {}</style>\n`,
      "typed.vue": `<!-- A note -->\n<script setup lang="ts">\n${indented(typedCode)}  ${start}\n</script>\n`,
      "second-block.vue": `<script>\nexport default {};\n</script>\n<script setup>\n${code}${start}\n</script>\n`,
      "plain-block-last.vue": `<script setup>\nimport { ref } from "vue";\nref(measure);\n</script>
<script>\n${code}${start}\n</script>\n`,
      "both.vue": `<script setup>\n${code}${start}\n</script>\n<script>\n${otherSite}\n</script>\n`,
      "one-line.vue": `<script setup>${code.replaceAll("\n", " ")}${start}</script>`,
    },
    compile: `import { compileScript, parse } from "vue/compiler-sfc";
      import { createSSRApp } from "vue";
      import { renderToString } from "vue/server-renderer";
      export function compile(source) {
        const { descriptor, errors } = parse(source);
        if (errors.length > 0) throw errors[0];
        return compileScript(descriptor, { id: "test" }).content;
      }
      export const render = (component) => renderToString(createSSRApp({ ...component, render: () => null }));`,
  },
  Svelte: {
    tools: PINNED.svelte,
    components: {
      "script.svelte": `<script>\n${indented(code)}  ${start}\n</script>\n\n<p>Text</p>\n`,
      "typed.svelte": `<p>Text</p>\n<script lang="ts">\n${indented(typedCode)}  ${start}\n</script>\n<style></style>\n`,
      "second-block.svelte": `<script module>\n  export const a = 1;\n</script>
<script>\n${code}${start}\n</script>\n`,
      "module-last.svelte": `<script>\n  import { tick } from "svelte";\n  tick();\n</script>
<script module>\n${code}${start}\n</script>\n`,
      "both.svelte": `<script>\n${code}${start}\n</script>\n<script module>\n${otherSite}\n</script>\n`,
    },
    compile: `import * as compiler from "svelte/compiler";
      import * as server from "svelte/server";
      export const compile = (source) => compiler.compile(source, { generate: "server" }).js.code;
      export const render = (component) => server.render(component).body;`,
  },
};

const RENDER = `import { readFileSync, writeFileSync } from "node:fs";
import { compile, render } from "./framework.js";

const source = readFileSync(process.argv[2], "utf8");
const outside = source.replace(/<script[^]*?<\\/script>/g, "");
if (/headgate|mapLimit/i.test(outside)) throw new Error("The fix wrote outside the script blocks");
const ts = source.includes('lang="ts"') ? (await import("typescript")).default : undefined;
writeFileSync("compiled.js", ts?.transpile(compile(source), { target: "esnext", module: "esnext" }) ?? compile(source));
globalThis.fetch = async (url) => url;
const compiled = await import("./compiled.js");
await compiled.loadAll?.(["a"]);
await render(compiled.default);
console.log(await globalThis.measured);
`;

for (const [framework, { tools, components, compile }] of Object.entries(FRAMEWORKS)) {
  describe(framework, () => {
    let project;
    before(() => {
      project = installedProject(tools, PINNED.eslint10, PINNED.typescriptEslint, PINNED.typescript6);
      project.write({ "eslint.config.js": documented(framework), "framework.js": compile, "render.js": RENDER });
    });

    const FIXERS = {
      ESLint: (runtime) => ["eslint", "--fix", "--rule", JSON.stringify({ [RULE_ID]: ["error", { runtime }] })],
      "the command": (runtime) => ["--no", "--", "headgate", "--fix", "--runtime", runtime],
    };
    const runs = Object.keys(FIXERS).flatMap((fixer) => ["headgate", "inline"].map((runtime) => [fixer, runtime]));
    for (const [fixer, runtime] of runs) {
      describe(`by ${fixer}, with runtime "${runtime}"`, () => {
        before(() => {
          project.write(components);
          project.run("npx", [...FIXERS[fixer](runtime), ...Object.keys(components)]);
        });

        for (const name of Object.keys(components)) {
          it(`fixes ${name}`, () => {
            assert.doesNotMatch(project.read(name), /Promise\.all\((items|urls)/);
            assert.equal(project.output(process.execPath, ["render.js", name]).trim(), OVERLAP_AFTER_FIX);
          });
        }
      });
    }
  });
}
