// A row of packages.txt is a line of set-up, then calls. After each arrow is all that is known of that call.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { ENTRIES } from "../../analysis/packages/entries/index.js";
import { entryBehind, hasTrait, resourceBehind } from "../../analysis/packages/known-calls.js";
import { isAmong } from "../../analysis/packages/look-up.js";
import { originOf } from "../../analysis/summaries/origin.js";
import { createSource } from "../../analysis/syntax/source.js";
import { DEFAULT_OPTIONS } from "../../project/options.js";
import { parse } from "../../project/parse/parse.js";

// Inside this repository, "headgate" would be the project's own code.
const FILE = path.join(tmpdir(), "example.ts");
const TRAITS = [...new Set(ENTRIES.flatMap(Object.keys))]
  .filter((key) => !["names", "resource", "concurrentMaps", "links", "needsDriver"].includes(key))
  .sort();

const ROWS = readFileSync(new URL("packages.txt", import.meta.url), "utf8")
  .trim()
  .split(/\r?\n\r?\n/)
  .map((row) => row.split(/\r?\n/))
  .map(([setUp, ...lines]) => ({ setUp, lines }));

function calleeIn(setUp, line) {
  const source = createSource(parse(`${setUp}\n${line.split(" →")[0]};`, FILE).code, DEFAULT_OPTIONS, FILE);
  const { callee, tag } = source.code.ast.body.at(-1).expression;
  return [callee ?? tag, source];
}

function factsOf(callee, source) {
  const maps = entryBehind(callee, source)?.concurrentMaps ?? [];
  const map = maps.find(({ calls }) => isAmong(originOf(callee, source), calls));
  return [
    resourceBehind(callee, source),
    ...TRAITS.filter((trait) => hasTrait(callee, trait, source)),
    map && `concurrentMap(${[map.callback, map.options]})`,
  ].filter(Boolean);
}

describe("what is known of packages", () => {
  for (const { setUp, lines } of ROWS) {
    it(setUp.match(/"(.+?)"/)[1], () => {
      const found = lines.map((line) => [line.split(" →")[0], "→", ...factsOf(...calleeIn(setUp, line))].join(" "));
      assert.deepEqual(found, lines);
    });
  }

  it("has a row for every entry", () => {
    const tested = new Set(ROWS.map(({ setUp, lines }) => entryBehind(...calleeIn(setUp, lines[0]))));
    const untested = ENTRIES.filter((entry) => !tested.has(entry)).map(({ names }) => names[0]);
    assert.deepEqual(untested, []);
  });

  it("has no name in two entries", () => {
    const names = ENTRIES.flatMap((entry) => entry.names);
    const repeated = names.filter((name, index) => names.indexOf(name) !== index);
    assert.deepEqual(repeated, []);
  });

  it("has only well-formed patterns", () => {
    const name = String.raw`(?:[\w$]+|[\w$]*\*[\w$]*)`;
    const wellFormed = new RegExp(String.raw`^!?\^?${name}(?:\.${name})*$`);
    const patterns = ENTRIES.flatMap((entry) => [
      ...TRAITS.flatMap((trait) => entry[trait] ?? []),
      ...(entry.concurrentMaps ?? []).flatMap(({ calls }) => calls),
      ...Object.values(entry.links ?? {}).flat(),
    ]);
    const malformed = patterns.filter((pattern) => !wellFormed.test(pattern));
    assert.deepEqual(malformed, []);
  });
});
