import assert from "node:assert/strict";
import { lint, outcomeOf } from "../support/lint.js";
import { asModule, describeOutcomes, over } from "./outcomes.js";

describe("how many items?", () => {
  describeOutcomes("expressions", {
    silent: [
      ...["[...[1, 2], n]", "(flag ? [1] : [2, 3])", "Object.freeze([1])", "Object.keys({ a: 1, ...{ b: 2 } })"],
      ...["Array(100).fill(0)", "[...Array(10 * 10).keys()]", "Array.from({ length: Math.min(n, 8) })", "Array.of(n)"],
      ...["[1].concat([2], 3)", "[...new Set([1, 2])]", "[2, 1].toSorted().filter(Boolean)"],
      "(await Promise.all([a(), b()]))",
    ].map(over),
    fix: [
      ...["[...ids, n]", "(flag ? [1] : ids)", "(ids ?? [])", "Object.keys({ a: 1, ...rows })", "Array(101).fill(0)"],
      ...["Array(n).fill(0)", "Array.from({ length: Math.max(n, 8) })", "[1].concat(ids)", "[ids, rows].flat()"],
      ...['n.split(",")', "[1, 2].flatMap((id) => rows[id])", "[...Array(60), ...Array(60)]"],
    ].map(over),
  });

  describeOutcomes("slice and splice", {
    silent: [
      ...["ids.slice(-10)", "ids.slice(500, 600)", "ids.slice(-600, -500)", "ids.slice(n, n + 20)", "ids.slice(n, 50)"],
      ...["ids.slice(0, MAX_ROWS)", "[1, 2].slice(n)"],
      ...["ids.splice(n, 10)", "ids.splice(-10)", "ids.slice(0, Math.min(ids.length, 5))"],
    ].map(over),
    fix: [
      ...["ids.slice()", "ids.slice(10)", "ids.slice(-0)", "ids.slice(0, -10)", "ids.slice(-500)", "ids.slice(0, 101)"],
      ...["ids.slice(0, n)", "ids.slice(0, 5 - n)", "ids.slice(rows.length - 5)", "ids.slice(n, n + flag)"],
      ...["ids.splice(10)", "ids.splice(0, n)", "ids.toSpliced(0, 1)", "ids.slice(0, Number.MAX_SAFE_INTEGER)"],
    ].map(over),
  });

  const list = (code) => `const list = [1, 2]; ${code} ${over("list")}`;
  describeOutcomes("variables", {
    silent: [
      list("list.push(3); if (flag) list.unshift(4, 5);"),
      list("for (let i = 0; i < 9; i++) list.push(i);"),
      list("list.sort(); list.pop(); list[0] = 5; console.log(list);"),
      list("const show = (all) => all.join(); show(list);"),
      `const LIST = [1, 2]; check(LIST); ${over("LIST")}`,
      `const SIDE = 5, AREA = SIDE ** 2; ${over("Array(AREA * 4).fill()")}`,
      `let list; if (flag) list = [1]; else list = [2, 3]; ${over("list")}`,
      `const config = { regions: [1, 2] }; ${over("config.regions")}`,
      `const { regions } = { regions: [1, 2] }; ${over("regions")}`,
      `const byName = { a: 1 }; byName.b = 2; ${over("Object.values(byName)")}`,
      `for (const pair of [[1, 2], [3]]) ${over("pair")}`,
      `ids = ids.slice(0, 10); ${over("ids")}`,
      `const regions = () => [1, 2]; ${over("regions()")}`,
      `export const list = [1, 2]; ${over("list")}`,
      `exports.ALL = [1, 2]; export async function f() { ${over("exports.ALL")} }`,
      `export class A { #all = [1, 2]; async f() { ${over("this.#all")} } }`,
    ],
    fix: [
      list("list.push(...ids);"),
      list("for (const id of ids) list.push(id);"),
      list("ids.forEach((id) => list.push(id));"),
      list("on(() => list.push(1));"),
      list("list[n] = 1;"),
      list("list[5000] = 1;"),
      list("list.length = n;"),
      list("list.splice(0, 0, ...ids);"),
      `exports.ALL = [1]; export async function f(ids) { exports.ALL.push(...ids); ${over("exports.ALL")} }`,
      list("list.push.apply(list, ids);"),
      list("Array.prototype.push.apply(list, ids);"),
      list("const alias = list; alias.push(...ids);"),
      `const list = []; fill(list); ${over("list")}`,
      list("const fill = (all) => all.push(...ids); fill(list);"),
      `let list = [1]; list = ids; ${over("list")}`,
      `if (flag) ids = ids.slice(0, 10); ${over("ids")}`,
      `${over("ids")} ids = [];`,
      `let count = 5; count *= n; ${over("Array(count).fill()")}`,
      `const config = { count: 5 }; config.count = n; ${over("Array(config.count).fill()")}`,
      `const config = { regions: [1] }; config.regions.push(...ids); ${over("config.regions")}`,
      `const config = { regions: [1] }; config.regions = ids; ${over("config.regions")}`,
      `const config = { regions: [1], ...rows }; ${over("config.regions")}`,
      `const byName = {}; for (const id of ids) byName[id] = 1; ${over("Object.keys(byName)")}`,
      `const byName = { a: 1 }; Object.assign(byName, rows); ${over("Object.keys(byName)")}`,
      `const seen = new Set(); for (const id of ids) seen.add(id); ${over("[...seen]")}`,
      `export const list = []; ${over("list")}`,
      `export class A { all = [1]; add(id) { this.all.push(id); } async f() { ${over("this.all")} } }`,
      `export class A { constructor() { this.all = []; } async f() { ${over("this.all")} } }`,
    ],
  });

  const site = over("ids");
  describeOutcomes("length guards", {
    silent: [
      `if (ids.length <= 100) { ${site} }`,
      `if (ids.length > 10) log(); else ${site}`,
      `if (!ids || 101 <= ids.length) return; ${site}`,
      `if (!(ids.length < 5)) { log(); throw new Error(); } ${site}`,
      `if (ids.length !== 2) return; ${site}`,
      `const count = ids.length; if (count > 10) return; ${site}`,
      `for (const row of rows) { if (row.ids.length > 9) continue; ${over("row.ids")} }`,
      `if (n > 20) return; ${over("Array(n).fill()")}`,
      "return ids.length < 9 ? Promise.all(ids.map(get)) : slow(ids);",
    ],
    fix: [
      `if (ids.length > 10) log(); ${site}`,
      `if (ids.length > 10) { ${site} }`,
      `if (ids.length < 10) return; ${site}`,
      `if (ids.length === 0) return; ${site}`,
      `if (ids.length > 101) return; ${site}`,
      `if (ids.length > n) return; ${site}`,
      `if (rows.length > 10) return; ${site}`,
      `const count = ids.length; ids.push(...rows); if (count > 10) return; ${site}`,
      `let count = ids.length; count = 0; if (count > 10) return; ${site}`,
      `if (ids.length > 10 && flag) return; ${site}`,
      `if (ids.length < 10 || flag) { ${site} }`,
      `if (flag) { if (ids.length > 10) return; } ${site}`,
      `if (ids.length > 10) { if (flag) return; } ${site}`,
      `if (ids.length > 10) return; ids = rows; ${site}`,
      `if (ids.length > 10) return; ids.push(...rows); ${site}`,
      `if (ids.length > 10) return; { const ids = rows; ${site} }`,
      `try { if (ids.length > 10) throw new Error(); } catch {} ${site}`,
      `${site} if (ids.length > 10) return;`,
      `ids.push(n); if (ids.length > 1) return; setTimeout(async () => { ${site} });`,
      `on(() => ids.push(n)); if (ids.length > 1) return; await pause(); ${site}`,
    ],
  });

  const load = `async function load(ids) { ${site} }`;
  describeOutcomes("parameters of a private function", {
    silent: [
      `${load} export const f = () => [load([1]), load([2, 3])];`,
      `async function load(ids = [1]) { ${site} } export const f = () => load();`,
      `export class A { async #load(ids) { ${site} } f() { return this.#load([1]); } }`,
    ],
    fix: [
      `${load} export const f = (rows) => [load([1]), load(rows)];`,
      `${load} export const f = (rows) => [load([1]), load(...rows)];`,
      `${load} load([1]); export { load };`,
      `${load} load([1]); export const handlers = [load];`,
      `${load} export {};`,
      `export ${load} load([1]);`,
      `export class A { async load(ids) { ${site} } f() { return this.load([1]); } }`,
    ],
  });

  describeOutcomes(
    "annotations",
    {
      silent: [
        `type Pair = [string, string?]; export async function f(ids: Pair | [1]) { ${site} }`,
        `export async function f(...ids: [string, string?]) { ${site} }`,
        `export async function f({ ids }: { ids: [a: 1, b: 2] }) { ${site} }`,
        `export enum Level { Low, High } ${over("Object.keys(Level)")}`,
      ],
      fix: [
        `export async function f(ids: [string, ...string[]]) { ${site} }`,
        `export async function f(ids: [string, ...rest: string[]]) { ${site} }`,
        `export async function f(ids: [string] | string[]) { ${site} }`,
        `export async function f(ids: [string, string][]) { ${site} }`,
        `export async function f(all: Record<string, Url>) { ${over("Object.values(all)")} }`,
        `type A = B; type B = A; export async function f(ids: A) { ${site} }`,
      ],
    },
    { name: "file.ts" },
  );

  const lanes = (body) => `await Promise.all(Array.from({ length: n }, ${body}));`;
  describeOutcomes("the author's own bound", {
    silent: [
      `for (let i = 0; i < ids.length; i += 500) { const part = ids.slice(i, i + 500); ${over("part")} }`,
      `for (let i = 0; i < n; i++) ${over("ids.slice(i * flag, (i + 1) * flag)")}`,
      `for (let i = 0; i < n; i += flag) { const end = Math.min(i + flag, n); ${over("ids.slice(i, end)")} }`,
      `while (ids.length) ${over("ids.splice(0, n)")}`,
      `while (flag.open) { const { files = [] } = flag.folder || {}; ${over("files.splice(0, n)")} }`,
      `while (ids.length) { ${over("ids.slice(0, n)")} ids = ids.slice(n); }`,
      `const parts = []; for (let i = 0; i < n; i += 500) parts.push(ids.slice(i, i + 500)); for (const part of parts) ${over("part")}`,
      `let part = []; for (const id of ids) { part.push(id); if (part.length === n) { ${over("part")} part = []; } } ${over("part")}`,
      lanes("async () => { while (ids.length) await get(ids.pop()); }"),
      `let next = 0; ${lanes("async () => { for (;;) { const i = next++; if (i > 9) return; await get(i); } }")}`,
      `const queue = ids.values(); ${lanes("async () => { for (const id of queue) await get(id); }")}`,
      `const next = async () => { if (ids.length) { await get(ids.shift()); await next(); } }; ${lanes("() => next()")}`,
      "await Promise.all(Array(n).fill(ids.values()).map(async (shared) => { for (const id of shared) await get(id); }));",
      "await chunk(ids, 500).reduce((last, part) => last.then(() => Promise.all(part.map(get))), Promise.resolve());",
      `for (const part of Array.from({ length: n }, (_, i) => ids.slice(i * flag, i * flag + flag))) ${over("part")}`,
      "await pMap(chunk(ids, 20), (part) => Promise.all(part.map(get)), { concurrency: 2 });",
      "await Promise.all(chunk(ids, 20).map((part) => limit(() => Promise.all(part.map(get)))));",
    ],
    fix: [
      "await Promise.all(chunk(ids, 20).map((part) => insert(part)));",
      "await Promise.all(chunk(ids, 20).map((part) => Promise.all(part.map(get))));",
      `for (const row of rows) ${over("row.ids")}`,
      `for (const row of rows) ${over("row")}`,
      `for (let i = 0; i < n; i++) ${over("ids.slice(i)")}`,
      `for (let i = 0; i < n; i++) ${over("ids.slice(0, i)")}`,
      `for (let i = 0; i < n; i++) ${over("ids.slice(i, ids.length)")}`,
      `while (ids.length) ${over("ids.splice(0)")}`,
      `while (flag.open) { const files = await list(); ${over("files.splice(0, n)")} }`,
      `for (const id of await getBatch()) ${over("id.parts")}`,
      `for (const part of rows.map((row) => row.ids.slice(row.from, row.to))) ${over("part")}`,
      `const save = async (all) => { for (const row of all) await put(row); }; ${lanes("(_, page) => save(rows[page])")}`,
      `const load = async (page, tries) => { while (tries--) await get(page); }; ${lanes("(_, page) => load(page, 3)")}`,
      lanes("async (_, page) => { for (const row of await get(page)) await put(row); }"),
      lanes("async (_, page) => { while (true) { try { return await get(page); } catch {} } }"),
      "const all = []; for (let i = 0; i < n; i += 20) all.push(Promise.all(ids.slice(i, i + 20).map(get))); await Promise.all(all);",
    ],
  });

  const withLodash = (fragment) => `import _ from "lodash"; ${asModule(fragment)}`;
  const batchesFrom = (cut, definition = "") =>
    `${definition} ${asModule(`for (const part of ${cut}(ids, n)) ${over("part")}`)}`;
  describeOutcomes(
    "what a definition or a package's entry proves",
    {
      silent: [
        ...["_.take(ids, 5)", "_.uniq([1, 2].concat([3]))"].map((list) => withLodash(over(list))),
        batchesFrom("_.chunk", 'import _ from "lodash";'),
        ...[
          "function* cut(all, size) { for (let i = 0; i < all.length; i += size) yield all.slice(i, i + size); }",
          "const cut = (all, size) => Array.from({ length: all.length / size }, (_, i) => all.slice(i * size, i * size + size));",
          "function* cut(all, size) { let part = []; for (const each of all) { part.push(each); if (part.length === size) { yield part; part = []; } } }",
        ].map((definition) => batchesFrom("cut", definition)),
      ],
      fix: [withLodash(over("_.take(ids, n)"))],
    },
    { options: { strict: true } },
  );

  describeOutcomes("a name that the code contradicts", {
    fix: [
      `const chunks = levelsOf(ids); for (const chunk of chunks) ${over("chunk")}`,
      batchesFrom("batchByOwner", "const batchByOwner = (all) => Object.values(Object.groupBy(all, ownerOf));"),
      `const inBatch = (all, run) => run(all); ${asModule(`await inBatch(ids, async (all) => { ${over("all")} });`)}`,
      `const CONCURRENCY = 500; ${over("Array(CONCURRENCY).fill()")}`,
      `const concurrency = ids.length; ${over("Array(concurrency).fill()")}`,
    ],
  });

  it("takes maxItems", () => {
    const code = asModule(over("[1, 2, 3]"));
    assert.equal(outcomeOf(code, "file.mjs", { options: { maxItems: 3 } }), "silent");
    assert.equal(outcomeOf(code, "file.mjs", { options: { maxItems: 2 } }), "fix");
  });

  const chain = (length, link) => Array.from({ length }, (_, index) => `const v${index + 1} = ${link(`v${index}`)};`);
  for (const [kind, link] of Object.entries({
    aliases: (name) => name,
    spreads: (name) => `[...${name}, ...${name}]`,
    calls: (name) => `${name}.filter(Boolean)`,
    properties: (name) => `({ a: ${name} }).a`,
  })) {
    it(`ends a very deep chain of ${kind} as unknown`, () => {
      const code = asModule(["const v0 = [1];", ...chain(5000, link), over("v5000")].join("\n"));
      assert.match(lint(code).messages[0].message, /^Starts a task for each of `v5000`/);
    });
  }
});
