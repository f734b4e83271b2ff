import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import * as prettier from "prettier";
import { Project } from "../support/packed-project.js";
import { lint } from "../support/lint.js";

// Each takes a name, whose length moves the code across the margin.
const SHAPES = {
  "a call": (name) => `await Promise.all(${name}.map((id) => fetchOne(id, settings)));`,
  "an await": (name) => `const rows = await Promise.all(ids.map(async (id) => await ${name}(id)));`,
  "a condition": (name) => `await Promise.all(ids.map((id) => (id.isNew ? ${name}(id) : update(id))));`,
  "an object": (name) => `return Promise.all(ids.map(async (id) => ({ id, row: await ${name}(id) })));`,
  "a block, whose lines may join": (name) =>
    `await Promise.all(ids.map(async (id) => { const row = await database.find(${name}, id, settings); if (row.isStale && row.${name} > settings.longestAgeInDays) { await remove(row); } return row.isStale || row.${name} || settings.alwaysReportAsStale; }));`,
  "a head that does not fit": (name) =>
    `const ${name} = await Promise.all(Object.values(table).map(async (entry, index) => { await save(entry); }));`,
  "a chain": (name) => `await Promise.all(${name}.filter(Boolean).map(async (id) => { await save(id); }));`,
  "a list with a callback": (name) => `await Promise.all(${name}.filter((id) => id.isNew).map((id) => save(id)));`,
  "a template and a comment": (name) =>
    `await Promise.all(ids.map(async (id) => {\n/**\n * Why.\n */\nawait ${name}(\`select\n      \${id}\`); }));`,
  "a return type": (name) => `await Promise.all(ids.map((id: string): Promise<Row> => ${name}(id)));`,
  "a nest": (name) => `await Promise.all(ids.map((id) => Promise.all(${name}.map((key) => save(id, key)))));`,
  "a pair": (name) => `return Promise.all(ids.map(async (id) => [id, await ${name}(id)]));`,
  "a returned pair": (name) =>
    `return Promise.all(ids.map(async (id) => { return [id, await ${name}(id, settings)]; }));`,
  "a function's name": (name) => `const ${name} = await Promise.all(ids.map(fetchOne));`,
  "a method on the result": (name) => `const rows = (await Promise.all(${name}.map((id) => get(id)))).flat();`,
  "an argument": (name) => `rows.push(...(await Promise.all(${name}.map((id) => get(id)))));`,
  "a variable": (name) => `const all = ids.map(async (id) => { await ${name}(id); }); await Promise.all(all);`,
  "a loop": (name) =>
    `const all = []; for (const id of ids) { all.push(${name}(id, settings)); } await Promise.all(all);`,
};
const STYLES = [
  {},
  { printWidth: 100, useTabs: true, semi: false, singleQuote: true, trailingComma: "es5", arrowParens: "avoid" },
];

describe("a file that Prettier accepted is still accepted", () => {
  for (const [style, onError] of STYLES.flatMap((style) => ["continue", "stop"].map((onError) => [style, onError]))) {
    for (const [kind, shape] of Object.entries(SHAPES)) {
      it(`${kind}, with ${JSON.stringify(style)} and onError ${onError}`, async () => {
        const cwd = new Project({ ".prettierrc.json": style }).directory;
        const format = (text) => prettier.format(text, { ...style, parser: "typescript" });
        const functions = Array.from(
          { length: 22 },
          (_, step) => `export async function f${step}(ids) { ${shape("n".repeat(2 * step + 1))} }`,
        );
        const { output, remaining } = lint(await format(functions.join("\n")), "a.ts", { cwd, options: { onError } });
        assert.deepEqual(remaining, []);
        assert.equal(output, await format(output));
      });
    }
  }
});

it("Biome accepts the layout with onError stop, and the import's place in its groups", () => {
  const groups = [":NODE:", ":BLANK_LINE:", [":PACKAGE:", "!@acme/**"], ":BLANK_LINE:", "@acme/**", ":BLANK_LINE:"];
  const functions = Object.values(SHAPES).flatMap((shape) => [1, 15, 30].map((length) => shape("n".repeat(length))));
  const project = new Project({
    "package.json": {},
    "biome.json": {
      linter: { enabled: false },
      assist: { actions: { source: { organizeImports: { level: "on", options: { groups } } } } },
    },
    "other.ts": 'import a from "@acme/db";\nimport b from "zod";\nimport c from "node:fs";',
    "a.ts": `import a from "@acme/db";\nimport c from "node:fs";\n${functions.map((body, index) => `export async function f${index}(ids) { ${body} }`).join("\n")}`,
  });
  const bin = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
  const format = () =>
    execFileSync(process.execPath, [bin, "check", "--write"], { cwd: project.directory, stdio: "pipe" });
  format();
  const { output, remaining } = lint(project.read("a.ts"), "a.ts", {
    cwd: project.directory,
    options: { onError: "stop" },
  });
  assert.deepEqual(remaining, []);
  project.write({ "a.ts": output });
  format();
  assert.equal(output, project.read("a.ts"));
});

it("a callback that returns JSX is hugged", async () => {
  const format = (text) => prettier.format(text, { parser: "babel" });
  const code = await format(
    "export const f = async (ids) => { return Promise.all(ids.map(async (id) => <ul>\n<li>{await get(id)}</li><li /></ul>)); };",
  );
  const { output } = lint(code, "a.jsx", { cwd: new Project({}).directory });
  assert.match(output, /mapLimit\(ids, 16, async \(id\) => \(\n/);
  assert.equal(output, await format(output));
});

it("parentheses that are no call's get no trailing comma when their line moves past the margin", () => {
  const lines = [
    "if(NAME) log();",
    "const f = a=>(NAME);",
    "function g(...NAME) {}",
    "h({ i(...NAME) {} });",
    "await(NAME);",
  ];
  const body = lines.map((line) => `    ${line.replace("NAME", "n".repeat(80 - line.length))}`).join("\n");
  const code = `export class A {\n  async walk(a) {\n${body}\n    await get(a);\n    await Promise.all(a.map((b) => this.walk(b)));\n  }\n}\n`;
  const cwd = new Project({ ".prettierrc.json": {} }).directory;
  // `lint` parses its output.
  assert.match(lint(code, "a.mjs", { cwd }).output, /walkWithBudget/);
});

describe("a line is not broken", () => {
  const cwd = () => new Project({}).directory;
  for (const [kind, above, list] of [
    ["where its author let it run on", "", `ids.${"n".repeat(80)}`],
    ["under a directive", "// @ts-expect-error\n", "ids.filter((id) => id)"],
  ]) {
    it(kind, () => {
      const { output } = lint(`export {};\n${above}await Promise.all(${list}.map((id) => get(id)));`, "a.ts", {
        cwd: cwd(),
      });
      assert.ok(output.includes(`${above}await mapLimit(${list}, 16, (id) => get(id));`), output);
    });
  }
});
