import assert from "node:assert/strict";
import ts from "typescript";
import { check, editsFor, fix } from "../../engine/engine.js";
import { applyEdits } from "../../engine/minimal-edits.js";
import { eslintOutcome, engineOutcome } from "../../scripts/parity/outcomes.js";
import { Project } from "../support/packed-project.js";

const RULE = "headgate/no-unbounded-promise-all";
const site = (name) => `export const ${name} = (urls) => Promise.all(urls.map((url) => fetch(url)));`;
const NESTED = "export const n = (rows) => Promise.all(rows.map((row) => Promise.all(row.map((url) => fetch(url)))));";

const plain = new Project({ "package.json": { type: "module" } });
function sourceOf(text, { name = "a.js", options = {}, project = plain, overrides } = {}) {
  return { path: project.path(name), text, projectRoot: project.directory, options, overrides };
}
const startsIn = (source) => check(source).findings.map(({ start }) => start);
const count = (text, pattern) => text.split(pattern).length - 1;

describe("check", () => {
  it("places a finding by offset, line and column", () => {
    const text = `\uFEFF// 🎉\r\n${site("a")}`;
    const [{ start, end, line, column, ruleId, severity, rewrite }] = check(sourceOf(text)).findings;
    assert.equal(text.slice(start, end), "Promise.all");
    assert.deepEqual([line, column, ruleId, severity, rewrite], [2, 28, RULE, "error", "limit"]);
  });

  it("gives a parse error as a result, and parses no file that cannot hold a site", () => {
    const { reason, line, column } = check(sourceOf(`${site("a")}\n  )`)).skipped;
    assert.deepEqual([reason, line, column], ["unparsable", 2, 3]);
    assert.equal(check(sourceOf(")")).skipped, undefined);
  });

  it("refuses a text past the limit", () => {
    assert.equal(check(sourceOf(site("a").padEnd(17 * 2 ** 20))).skipped.reason, "too-large");
  });

  it("names a wrong option", () => {
    assert.throws(() => check(sourceOf("", { options: { concurrency: 0 } })), /"concurrency" must be a positive/);
    assert.throws(() => check(sourceOf("", { options: { limit: 1 } })), /no option "limit"/);
  });

  it("uses a host's types", () => {
    const text = `import { pair, many } from "data";\ndeclare const load: (a: string) => Promise<void>;
await Promise.all(pair.map((name) => load(name)));\nawait Promise.all(many.map((name) => load(name)));\n`;
    const types = 'declare module "data" { export const pair: [string, string], many: string[]; }';
    const project = new Project({ "a.ts": text, "data.d.ts": types });
    const program = ts.createProgram([project.path("a.ts"), project.path("data.d.ts")], {
      types: [],
      lib: ["lib.es2015.d.ts"],
    });
    const lines = (programFor) =>
      check(sourceOf(text, { name: "a.ts", project }), programFor).findings.map(({ line }) => line);
    assert.deepEqual([lines(), lines(() => program)], [[3, 4], [4]]);
  });
});

describe("fix", () => {
  const text = `\uFEFF${[site("a"), NESTED, site("b"), site("c")].join("\n")}\n`;

  it("counts the calls that it rewrites", () => {
    const fixed = fix(sourceOf(text));
    assert.deepEqual([fixed.rewritten, fixed.findings, count(fixed.text, "mapLimit(")], [5, [], 5]);
    assert.deepEqual(fixed.rewrittenStarts, startsIn(sourceOf(text)));
  });

  it("fixes any subset, and nothing else", () => {
    const starts = startsIn(sourceOf(text));
    for (let subset = 0; subset < 2 ** starts.length; subset++) {
      const isChosen = (_, index) => (subset >> index) % 2 === 1;
      const fixed = fix(sourceOf(text), { only: starts.filter(isChosen) });
      const calls = fixed.text.match(/mapLimit\(|Promise\.all\(/g).map((call) => call === "mapLimit(");
      assert.deepEqual(calls, starts.map(isChosen));
      assert.deepEqual(fixed.rewrittenStarts, starts.filter(isChosen));
    }
  });

  it("keeps a variable that a component's markup uses", () => {
    const script = "let { urls } = $props();\nconst tasks = urls.map((url) => fetch(url));\nawait Promise.all(tasks);";
    const fixedWith = (markup) => fix(sourceOf(`<script>\n${script}\n</script>\n${markup}`, { name: "a.svelte" }));
    assert.equal(fixedWith("<p>{urls.length}</p>").rewritten, 1);
    assert.equal(fixedWith("{#each tasks as task}…{/each}").rewritten, 0);
  });

  it("gives the edits for one finding", () => {
    const source = sourceOf(text);
    const at = startsIn(source).at(-1);
    const after = (request) => check(sourceOf(applyEdits(text, editsFor(source, request)))).findings.length;
    const kinds = ["limit", "ignore", "ignore-file", "all"];
    assert.deepEqual(
      kinds.map((kind) => after({ kind, at, reason: "few" })),
      [4, 4, 0, 0],
    );
    assert.deepEqual(editsFor(source, { kind: "limit", at: at + 1 }), []);
  });
});

describe("in the engine and in ESLint alike", () => {
  function outcomeOf(text, settings) {
    const outcome = engineOutcome(sourceOf(text, settings));
    assert.deepEqual(outcome, eslintOutcome(sourceOf(text, settings)));
    return outcome;
  }

  const [A, B] = [site("a"), site("b")];
  const REPORTS = {
    [`// headgate-ignore: few\n${A}\n${B}`]: 1,
    [`// headgate-ignore: few,\n// and always will be\n// @ts-expect-error\n${A}\n${B}`]: 1,
    [`${A} // headgate-ignore: few\n${B}`]: 1,
    [`/* headgate-ignore */ ${A}\n${B}`]: 1,
    [`/**\n * headgate-ignore: few\n */\n${A}`]: 0,
    [`// headgate-ignore: few\n\n${A}`]: 1,
    [`// see headgate-ignore: x\n${A}`]: 1,
    [`// headgate-ignored\n${A}`]: 1,
    [`f("// headgate-ignore-file: x");\n${A}`]: 1,
    [`${A}\n${B}\n// headgate-ignore-file: a script`]: 0,
    [`// oxlint-disable-next-line ${RULE} -- few\n${A}\n${B}`]: 1,
    [`${A} // oxlint-disable-line\n${B}`]: 1,
    [`// oxlint-disable ${RULE}\n${A}\n// oxlint-enable ${RULE}\n${B}`]: 1,
    [`// oxlint-disable-next-line no-console\n${A}`]: 1,
    [`/* eslint-disable */\n${A}\n/* eslint-enable ${RULE} */\n${B}`]: 1,
    [`// eslint-disable-next-line no-console, "${RULE}"\n${A}\n${B}`]: 1,
    [`// eslint-disable-next-line no-console -- not ${RULE}\n${A}`]: 1,
    [`// eslint-disable\n${A}`]: 1,
    [`/* eslint ${RULE}: off */\n${A}`]: 0,
    [`/* eslint no-console: 0, ${RULE}: 1 */\n${A}`]: 1,
  };
  for (const [text, reports] of Object.entries(REPORTS)) {
    it(`${reports} for ${JSON.stringify(text.replace(A, "A").replace(B, "B"))}`, () => {
      const { findings, output } = outcomeOf(text);
      assert.deepEqual([findings.length, count(output, "mapLimit(")], [reports, reports]);
    });
  }

  it("an ignored call is not rewritten along with the one around it", () => {
    const text = NESTED.replace("Promise.all(row.", "\n// headgate-ignore: few\nPromise.all(row.");
    assert.match(outcomeOf(text).output, /mapLimit\([^]*Promise\.all\(row\./);
  });

  const HEADERS = {
    "// @generated": true,
    "/**\n * @generated SignedSource<<1f>>\n * @flow\n */": true,
    "// Code generated by protoc-gen-ts. DO NOT EDIT.": true,
    "#!/usr/bin/env node\n'use strict';\n// THIS FILE IS AUTO-GENERATED": true,
    "/* This file was automatically generated by the build. */": true,
    "/* !!! This is code generated by Prisma. Do not edit directly. !!! */": true,
    "/**\n * NOTE: This class is auto generated by OpenAPI Generator.\n */": true,
    "/**\n * Generated by orval v7\n * Do not edit manually.\n */": true,
    "// Do not edit.": true,
    "// <auto-generated />": true,
    "// File generated from our OpenAPI spec by Stainless.": true,
    "// This is an autogenerated file": true,
    'import "a";\n// AUTOGENERATED FILE': true,
    "// Returns an auto-generated id.": false,
    "// Auto-generated ids are strings.": false,
    "// Loads the pages that are\n// generated by the build.": false,
    "// Do not edit this list without telling the ops team.": false,
    "// DO NOT EDIT THE ORDER of these imports": false,
    "// Copies the list, so that we do not modify it.": false,
    'import "@generated/client"; // from @generated/client': false,
    'const banner = "// @generated";\n// DO NOT EDIT': false,
  };
  for (const [header, isGenerated] of Object.entries(HEADERS)) {
    it(`${isGenerated ? "skips" : "checks"} a file under ${JSON.stringify(header)}`, () => {
      assert.equal(outcomeOf(`${header}\n${A}`).findings.length, isGenerated ? 0 : 1);
    });
  }

  it("options come from a comment, then the host, then headgate.json", () => {
    const project = new Project({ "headgate.json": '{ "concurrency": 3, "ignore": ["old"] } // a note' });
    const limit = (text, options, name) => /, (\d+),/.exec(outcomeOf(text, { project, options, name }).output)?.[1];
    const commented = (options) => `/* eslint ${RULE}: ["error", ${options}] */\n${A}`;
    assert.equal(limit(A, { maxItems: 5 }), "3");
    assert.equal(limit(A, { concurrency: 16 }), "16");
    assert.equal(limit(commented("{ concurrency: 5 }"), { concurrency: 4 }), "5");
    assert.equal(limit(commented("{ maxItems: 5 }"), { concurrency: 4 }), "3");
    assert.equal(limit(A, {}, "old/a.js"), undefined);
  });
});

describe("a wrong setting", () => {
  it("in headgate.json is named, once, and nothing is fixed", () => {
    const source = sourceOf(site("a"), { project: new Project({ "headgate.json": { concurency: 3 } }) });
    const naming = /headgate\.json: there is no key "concurency"/;
    assert.throws(() => check(source), naming);
    const { findings, output } = eslintOutcome(source);
    assert.deepEqual([findings.length, output], [1, source.text]);
    assert.match(findings[0].message, naming);
  });

  it("in a comment is reported there", () => {
    const [{ line, message }] = check(sourceOf(`\n/* eslint ${RULE}: [2, { maxItems: -1 }] */\n${site("a")}`)).findings;
    assert.equal(line, 2);
    assert.match(message, /"maxItems" must be/);
  });
});
