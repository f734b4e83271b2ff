import assert from "node:assert/strict";
import path from "node:path";
import { findFanOut } from "../../analysis/fan-out/find-fan-out.js";
import { loadOf } from "../../analysis/load.js";
import { createSource } from "../../analysis/syntax/source.js";
import { allSteps } from "../../analysis/syntax/traversal.js";
import { DEFAULT_OPTIONS } from "../../project/options.js";
import { parse } from "../../project/parse/parse.js";
import { Project } from "../support/packed-project.js";

/** What the tasks in `probe(list)` take. */
function usesIn(main, files = {}) {
  const project = new Project({ "package.json": {}, "main.ts": main, ...files });
  const source = createSource(parse(main, project.path("main.ts")).code, DEFAULT_OPTIONS, project.path("main.ts"));
  const [list] = allSteps(source.code.ast, source).find(({ callee }) => callee?.name === "probe").arguments;
  return loadOf(findFanOut(list, source).producers, source).resources;
}

const each = (setup, task) => `${setup} export const f = (ids, given) => probe(ids.map(${task}));`;

const PG = 'import { Pool } from "pg"; const pg = new Pool();';
const FS = 'import fs from "node:fs/promises";';
const STORE = {
  "store.ts": "export interface Store {\n  get(id: string): Promise<string>;\n}",
  "a-fake.ts": 'import type { Store } from "./store";\nexport class Fake implements Store {\n  async get(id) {}\n}',
  "remote.ts": `import type { Store } from "./store";\nexport class Remote implements Store {\n  get(id) {\n    return fetch(id);\n  }\n}`,
};
const MIXIN = {
  "diffs.js": `${FS}\nexport default (Posts) => {\n  Posts.diffs.list = async (id) => fs.readFile(id);\n  Posts.loadRaw = async (id) => fetch(id);\n};`,
};
const withStore = (name) =>
  `import type { Store } from "./store"; export const f = (ids, ${name}: Store) => probe(ids.map((id) => ${name}.get(id)));`;

// A question mark follows a resource that is only guessed.
const CASES = {
  "a known call after an unknown one": ["query", each(PG, "async (id) => { await given(id); await pg.query(id); }")],
  "every resource, the scarcest first": [
    "query request file",
    each(PG + FS, "async (id) => { await fetch(id); await pg.query(id); await fs.stat(id); }"),
  ],
  "a function that a wrapper is given": ["request", each("", "(id) => given.retry(() => fetch(id))")],
  "a wrapped function in another file": [
    "file",
    each('import { load } from "./load";', "load"),
    { "load.ts": `${FS} import memo from "some-memo"; export const load = memo((id) => fs.readFile(id));` },
  ],
  "one of two functions": [
    "request file",
    each(`${FS} const get = process.env.WEB ? (id) => fetch(id) : (id) => fs.readFile(id);`, "get"),
  ],
  "a promisified function": [
    "process",
    each('import { promisify } from "util"; import cp from "child_process"; const run = promisify(cp.exec);', "run"),
  ],
  "the classes that implement an interface": ["request", withStore("store"), STORE],
  "those classes before the receiver's name": ["request", withStore("db"), STORE],
  "those of an interface that extends a package's": [
    "request",
    withStore("store"),
    { ...STORE, "store.ts": 'import type E from "node:events"; export interface Store extends E { get(id): unknown }' },
  ],
  "a method in the file that its holder is named after": ["file?", each("", "(id) => given.diffs.list(id)"), MIXIN],
  "a method with a name of several words": ["request?", each("", "(id) => given.loadRaw(id)"), MIXIN],
  "no method for a common name alone": ["", each("", "(id) => given.list(id)"), MIXIN],
  "no method of the project's for a package's": ["", each('import x from "x";', "(id) => x.loadRaw(id)"), MIXIN],
  "a name, last": ["query?", each("", "(id) => given.db.remove(id)")],
  "a traced use before a guessed one": [
    "query",
    each(PG, "async (id) => { await given.db.remove(id); await pg.query(id); }"),
  ],
  "no name against a definition": ["", each("const db = { findMany: (job) => job() };", "(id) => db.findMany(id)")],
  "a module that each task picks": ["file?", each(FS, "(id) => import(id)")],
  "no file behind a module where the code may run in a browser": ["", each("", "(id) => import(id)")],
  "nothing for a look at fetched rows": [
    "",
    each(
      `${PG} const { rows } = await pg.query("");`,
      "async (id) => given(rows.find((row) => row.id), rows.keys(), rows.sort(), rows.join())",
    ),
  ],
};

describe("which resources does a task take?", () => {
  for (const [title, [expected, main, files]] of Object.entries(CASES)) {
    it(`finds ${title}`, () => {
      const uses = usesIn(main, files).map(({ resource, isGuessed }) => (isGuessed ? `${resource}?` : resource));
      assert.equal(uses.join(" "), expected);
    });
  }

  it("says where, as plain data", () => {
    const uses = usesIn(withStore("store"), STORE);
    assert.deepEqual(JSON.parse(JSON.stringify(uses)), uses);
    assert.deepEqual([path.basename(uses[0].at.file), uses[0].at.start.line], ["remote.ts", 4]);
  });
});
