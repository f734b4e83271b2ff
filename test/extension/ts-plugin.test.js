import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { packedProject, Project } from "../support/packed-project.js";
import { offsetIn, Tsserver } from "./support/tsserver.js";

const NAME = "headgate/ts-plugin";
const LIBRARY = `export declare function get(id: number): Promise<string>;
export declare const ids: number[];
export declare const pair: readonly [number, number];
export declare const running: Promise<number>[];
`;
const HEAD = 'import { get, ids, pair, running } from "./library.js";\n';
const site = (name, items = "ids") => `export const ${name} = () => Promise.all(${items}.map((id) => get(id)));\n`;
const BATCHED = `import DataLoader from "dataloader";
const users = new DataLoader((ids) => fetch(ids));
export const get = (id: number) => users.load(id);
`;
const HIGH_RISK = `import { readdir, readFile } from "node:fs/promises";
export const read = async () => Promise.all((await readdir(".")).map((name) => readFile(name)));
`;
const TYPE_ERROR = "export const wrong: string = 1;\n";

function tsconfig(options = {}, more = {}) {
  const plugins = [{ name: NAME, ...options }];
  return { compilerOptions: { strict: true, module: "nodenext", lib: ["es2022"], types: [], plugins, ...more } };
}

const require = createRequire(import.meta.url);
// arethetypeswrong pins a 5.x. A second dev dependency would fight the first over the `tsc` command.
const requireFive = createRequire(require.resolve("@arethetypeswrong/core/package.json"));

for (const [major, from] of Object.entries({ 5: requireFive, 6: require })) {
  describe(`the packed plugin in tsserver ${major}.x, with no ESLint`, () => {
    let project, tsserver;
    let count = 0;

    before(() => {
      assert.ok(from("typescript/package.json").version.startsWith(`${major}.`));
      const dependencies = { headgate: "*", "@company/limits": "*", limits: "*" };
      project = packedProject({ files: { "package.json": { name: "app", type: "module", dependencies } } });
      tsserver = new Tsserver(project, from);
    });
    after(() => tsserver.stop());

    /** Opens `text` in a TypeScript project of its own. */
    async function open(text, options) {
      const folder = `project-${++count}`;
      const name = `${folder}/main.ts`;
      project.write({
        [`${folder}/tsconfig.json`]: tsconfig(options),
        [`${folder}/library.ts`]: LIBRARY,
        [name]: text,
      });
      await tsserver.open(name);
      return name;
    }

    /** A watcher may start a moment after it was asked for. */
    async function rewriteUntilRefresh(files) {
      const refreshed = tsserver.event("projectsUpdatedInBackground");
      const timer = setInterval(() => project.write(files), 1000);
      project.write(files);
      await refreshed.finally(() => clearInterval(timer));
    }

    it("adds to TypeScript's diagnostics, and its fixes type-check", async () => {
      const text = HEAD + TYPE_ERROR + site("load");
      const name = await open(text);
      const [own, finding, ...rest] = await tsserver.diagnostics(name);
      assert.deepEqual([own.code, finding.source, finding.category, rest], [2322, "headgate", "suggestion", []]);
      assert.equal(text.slice(offsetIn(text, finding.start), offsetIn(text, finding.end)), "Promise.all");

      const fixes = await tsserver.fixes(name, finding);
      assert.deepEqual(
        fixes.map(({ description }) => description),
        ["Limit to 16 at a time", "Ignore this line (Headgate)", "Ignore this file (Headgate)"],
      );
      assert.match(fixes[0].output, /import { mapLimit } from "headgate";[^]*mapLimit\(ids, 16, /);
      for (const { output } of fixes) {
        await tsserver.open(name, output);
        assert.deepEqual(
          (await tsserver.diagnostics(name)).map(({ code }) => code),
          [2322],
        );
      }
    });

    it("warns of a high risk and suggests the rest, unless its entry has a severity", async () => {
      const categoriesIn = async (name) => (await tsserver.findings(name)).map(({ category }) => category);
      const text = HEAD + HIGH_RISK + site("load");
      const name = await open(text);
      assert.deepEqual(await categoriesIn(name), ["warning", "suggestion"]);
      assert.deepEqual(await categoriesIn(await open(text, { severity: "warning" })), ["warning", "warning"]);
      assert.deepEqual(await categoriesIn(await open(text, { severity: "error" })), ["error", "error"]);
      assert.deepEqual(await categoriesIn(await open(text, { severity: "loud" })), []);
      assert.match(project.read("tsserver.log"), /"severity" must be one of .*"loud"/);

      const configure = (configuration) => tsserver.request("configurePlugin", { pluginName: NAME, configuration });
      await configure({ vscodeExtension: { reportedByEslint: [] } });
      assert.deepEqual(await categoriesIn(name).finally(() => configure({})), ["warning"]);
    });

    it("offers its fixes anywhere in the call's head", async () => {
      const call = "Promise.all(\n  ids.map(async (id) => {\n    await get(id);\n  }),\n)";
      const name = await open(`${HEAD}export const load = () => ${call};\n`);
      const [{ code }] = await tsserver.findings(name);
      const fixesOn = (line) => tsserver.fixes(name, { start: { line, offset: 9 }, end: { line, offset: 9 }, code });
      assert.deepEqual([(await fixesOn(3)).length, (await fixesOn(4)).length], [3, 0]);
    });

    it("follows the baseline, and has the client ask again when that changes", async () => {
      const name = await open(HEAD + site("load"));
      project.write({ [name.replace("main.ts", "headgate.json")]: {} });
      project.output(process.execPath, ["node_modules/headgate/dist/cli.js", "--write-baseline", name]);
      assert.deepEqual(await tsserver.findings(name), []);

      await rewriteUntilRefresh({ [name.replace("main.ts", "headgate-baseline.json")]: { version: 1, calls: [] } });
      assert.equal((await tsserver.findings(name)).length, 1);
    });

    it("names the line of a fault in headgate.json", async () => {
      const name = await open(HEAD + site("load"));
      project.write({ [name.replace("main.ts", "headgate.json")]: '{\n  "concurency": 3\n}' });
      const findings = await tsserver.findings(name);
      assert.match(findings.map(({ text }) => text).join("\n"), /^.*headgate\.json:2: There is no key "concurency".*$/);
    });

    it("lists its code as fixable, also to a client that names no file", async () => {
      const name = await open(HEAD + site("load"));
      const [{ code }] = await tsserver.findings(name);
      for (const args of [undefined, { file: project.path(name) }]) {
        assert.ok((await tsserver.request("getSupportedCodeFixes", args)).includes(String(code)));
      }
    });

    it("leaves TypeScript's own quick fixes and fix-all in place", async () => {
      const name = await open(`${HEAD}export function first() { await get(1); }\n`);
      const [fix] = await tsserver.fixes(name, (await tsserver.diagnostics(name))[0]);
      assert.match(fix.output, /async function first/);
      assert.equal(await tsserver.fixAll(name, "fixAwaitInSyncFunction"), fix.output);
    });

    it("uses types from other files, in every pass of fix-all", async () => {
      const small = site("small", "pair");
      const started = "export const late = () => Promise.all(running.map(async (id) => get(await id)));\n";
      const name = await open(HEAD + site("a") + small + started + site("b") + site("c"));
      assert.ok((await tsserver.findings(name)).every(({ start }) => start.line !== 3));

      const output = await tsserver.fixAll(name);
      assert.ok(output.includes(small + started), output);
      assert.equal(output.match(/mapLimit\(ids, 16, /g).length, 3);
      await tsserver.open(name, output);
      assert.deepEqual(
        (await tsserver.diagnostics(name)).filter(({ source }) => source !== "headgate"),
        [],
      );
    });

    it("follows a type that changes in another file", async () => {
      const name = await open(HEAD + site("small", "pair"));
      assert.equal((await tsserver.findings(name)).length, 0);
      await tsserver.open(name.replace("main", "library"), LIBRARY.replace("readonly [number, number]", "number[]"));
      assert.equal((await tsserver.findings(name)).length, 1);
    });

    it("takes the rule's options from tsconfig.json", async () => {
      const name = await open(HEAD + site("small", "pair"), {
        concurrency: 5,
        maxItems: 1,
        runtime: "@company/limits",
      });
      const [fix] = await tsserver.fixes(name, (await tsserver.findings(name))[0]);
      assert.equal(fix.description, "Limit to 5 at a time");
      assert.match(fix.output, /from "@company\/limits"[^]*mapLimit\(pair, 5, /);
    });

    it("follows headgate.json below its own entry, and has the client ask again when that changes", async () => {
      const name = await open(HEAD + site("load"), { onError: "stop" });
      const config = name.replace("main.ts", "headgate.json");
      project.write({ [config]: { concurrency: 3, onError: "drain" } });
      assert.match(await tsserver.fixAll(name), /concurrency: 3, onError: "stop"/);

      await rewriteUntilRefresh({ [config]: { ignore: ["main.ts"] } });
      assert.deepEqual(await tsserver.findings(name), []);
    });

    it("sees the unsaved text of a callee, and points into it", async () => {
      const name = await open(
        'import { get } from "./library.js";\nexport const load = (ids: number[]) => Promise.all(ids.map((id) => get(id)));\n',
      );
      const library = name.replace("main", "library");
      await tsserver.open(library, "export const get = async (id: number) => id * 2;\n");
      assert.deepEqual(await tsserver.findings(name), []);
      await tsserver.open(library, BATCHED);
      const [{ text, relatedInformation }] = await tsserver.findings(name);
      assert.match(text, /^Not fixed automatically/);
      assert.ok(relatedInformation.some(({ span }) => span.file.endsWith(library) && span.start.line === 3));
    });

    it("warns of work that nobody waits for", async () => {
      const name = await open(`${HEAD}ids.forEach(async (id) => { await fetch(\`/\${id}\`); });\n`);
      assert.equal((await tsserver.findings(name)).length, 1);
    });

    it("writes no import that does not resolve, and logs why", async () => {
      const name = await open(HEAD + site("load"), { runtime: "inlin" });
      const fixes = await tsserver.fixes(name, (await tsserver.findings(name))[0]);
      assert.deepEqual(
        fixes.map(({ fixName }) => fixName),
        ["headgate.ignore", "headgate.ignore-file"],
      );
      assert.match(project.read("tsserver.log"), /\[headgate\] The runtime "inlin" is not/);
    });

    it("keeps its place after a byte-order mark", async () => {
      const name = await open(`\uFEFF${HEAD}${site("load")}`);
      const [fix] = await tsserver.fixes(name, (await tsserver.findings(name))[0]);
      assert.match(fix.output, /^\uFEFFimport [^]*= \(\) => mapLimit\(ids, 16, \(id\) => get\(id\)\);\n$/);
    });

    it("says nothing of half-typed code", async () => {
      const name = await open(`${HEAD}${site("load")}const half = (`);
      assert.deepEqual(await tsserver.findings(name), []);
      assert.ok(!project.read("tsserver.log").includes(`[headgate] Failed on ${project.path(name)}`));
    });

    it("logs a fault, and keeps TypeScript's own results", async () => {
      const name = await open(HEAD + TYPE_ERROR + site("load"), { concurrency: "many" });
      assert.deepEqual(
        (await tsserver.diagnostics(name)).map(({ code }) => code),
        [2322],
      );
      assert.match(project.read("tsserver.log"), /\[headgate\] Failed on .*main\.ts.*Invalid options.*"many"/);
    });

    it("writes the inline helper in a project that could not import the package", async () => {
      const elsewhere = new Project({
        "tsconfig.json": tsconfig(),
        "library.ts": LIBRARY,
        "main.ts": HEAD + site("load"),
      });
      const name = elsewhere.path("main.ts");
      await tsserver.open(name, elsewhere.read("main.ts"));
      const output = await tsserver.fixAll(name);
      assert.match(output, /mapLimit\(ids, 16, /);
      await tsserver.open(name, output);
      assert.deepEqual(await tsserver.diagnostics(name), []);
    });

    it("reports once where it is loaded twice", async () => {
      const plugins = [{ name: NAME }, { name: NAME }];
      project.write({ "twice/tsconfig.json": tsconfig({}, { plugins }), "twice/library.ts": LIBRARY });
      project.write({ "twice/main.ts": HEAD + site("load") });
      await tsserver.open("twice/main.ts");
      const findings = await tsserver.findings("twice/main.ts");
      assert.equal(findings.length, 1);
      assert.equal((await tsserver.fixes("twice/main.ts", findings[0])).length, 3);
    });

    it("takes new options, and a client's configuration, after tsconfig.json is reloaded", async () => {
      const name = await open(HEAD + site("load"), { concurrency: 5 });
      assert.match(await tsserver.fixAll(name), /mapLimit\(ids, 5, /);
      project.write({ [name.replace("main.ts", "tsconfig.json")]: tsconfig({ concurrency: 7 }) });
      await tsserver.request("reloadProjects");
      assert.match(await tsserver.fixAll(name), /mapLimit\(ids, 7, /);
      await tsserver.request("configurePlugin", { pluginName: NAME, configuration: { concurrency: 9 } });
      const output = await tsserver.fixAll(name);
      await tsserver.request("configurePlugin", { pluginName: NAME, configuration: {} });
      assert.match(output, /mapLimit\(ids, 9, /);
    });

    it("keeps types from a referenced project that is not built", async () => {
      const local = HEAD.replace("./library", "../library/library");
      project.write({
        "library/tsconfig.json": tsconfig({}, { composite: true, outDir: "out" }),
        "library/library.ts": LIBRARY,
        "app/tsconfig.json": { ...tsconfig(), references: [{ path: "../library" }] },
        "app/main.ts": local + site("a") + site("small", "pair") + site("b"),
      });
      await tsserver.open("app/main.ts");
      assert.deepEqual((await tsserver.fixAll("app/main.ts")).match(/mapLimit\(\w+/g), [
        "mapLimit(ids",
        "mapLimit(ids",
      ]);
    });

    it("offers only its own rewrite beside the extension, and is quiet where ESLint reports", async () => {
      const name = await open(HEAD + site("load"), { concurrency: 8 });
      const notify = (vscodeExtension) =>
        tsserver.request("configurePlugin", { pluginName: NAME, configuration: { vscodeExtension } });
      await notify({ reportedByEslint: [] });
      const fixes = await tsserver.fixes(name, (await tsserver.findings(name))[0]);
      assert.deepEqual(
        fixes.map(({ description }) => description),
        ["Limit to 8 at a time (tsconfig.json)"],
      );
      await notify({ reportedByEslint: [project.path(name)] });
      assert.deepEqual(await tsserver.findings(name), []);
      await notify(undefined);
    });

    it("lays a client's configuration over tsconfig.json, in open and in later projects", async () => {
      const earlier = await open(HEAD + site("load"), { concurrency: 5 });
      await tsserver.request("configurePlugin", { pluginName: NAME, configuration: { runtime: "limits" } });
      const later = await open(HEAD + site("load"), { concurrency: 5 });
      for (const name of [earlier, later]) assert.match(await tsserver.fixAll(name), /"limits"[^]*mapLimit\(ids, 5, /);
      await tsserver.request("configurePlugin", { pluginName: NAME, configuration: {} });
    });
  });
}
