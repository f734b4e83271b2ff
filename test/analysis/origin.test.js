import assert from "node:assert/strict";
import { isDefinedInSight, originOf } from "../../analysis/summaries/origin.js";
import { createSource } from "../../analysis/syntax/source.js";
import { allSteps } from "../../analysis/syntax/traversal.js";
import { DEFAULT_OPTIONS } from "../../project/options.js";
import { parse } from "../../project/parse/parse.js";
import { Project } from "../support/packed-project.js";

/** Puts a question to the argument of `probe()`. */
function probe(ask, main, files = {}) {
  const project = new Project({ "package.json": {}, "main.ts": main, ...files });
  const path = project.path("main.ts");
  const source = createSource(parse(main, path).code, DEFAULT_OPTIONS, path);
  return ask(allSteps(source.code.ast, source).find(({ callee }) => callee?.name === "probe").arguments[0], source);
}

const PG = 'import { Pool } from "pg";';
const QUERY = "pg Pool () query";

const ORIGINS = {
  "an import": ["fs/promises readFile", 'import { readFile as read } from "node:fs/promises"; probe(read);'],
  "the project's re-export": [
    "fs readFile",
    'import { read } from "./a"; probe(read);',
    { "a.ts": 'import fs from "node:fs"; export const read = fs.readFile;' },
  ],
  "`new`": [QUERY, `${PG} const db = new Pool(); probe(db.query);`],
  "a package's factory": ["knex ()", 'const db = require("knex")({}); probe(db);'],
  promisify: [
    "child_process exec",
    'import { promisify as p } from "util"; import { exec } from "child_process"; const run = p(exec); probe(run);',
  ],
  "a factory in another file": [
    QUERY,
    'import { open } from "./db"; probe((await open()).query);',
    { "db.ts": `${PG} let db; export async function open() { if (!db) db = new Pool(); return db; }` },
  ],
  "a memo": [QUERY, `${PG} import { once } from "memo"; const db = once("db", () => new Pool()); probe(db.query);`],
  "a fallback": [QUERY, `${PG} const db = globalThis.db ?? new Pool(); probe(db.query);`],
  "a proxy": [QUERY, `${PG} const db = new Proxy(new Pool(), {}); probe(db.query);`],
  "a base class": [
    "sequelize Model () destroy",
    'import type { Note } from "./note"; (notes: Note[]) => notes.map((note) => probe(note.destroy));',
    { "note.ts": 'import { Model } from "sequelize"; class Base extends Model {} export class Note extends Base {}' },
  ],
  "a row of a model": [
    "sequelize Model findAll () save",
    'import { Model } from "sequelize"; class Note extends Model {} for (const n of await Note.findAll()) probe(n.save);',
  ],
  "an injected field": [QUERY, `${PG} class A { constructor(private db: Pool) {} f() { probe(this.db.query); } }`],
  "a field that is set later": [
    QUERY,
    `${PG} class A { open() { this.db = new Pool(); } f() { probe(this.db.query); } }`,
  ],
  "an alias of a type": [
    QUERY,
    'import type { Context } from "./db"; ({ db }: Context) => probe(db.query);',
    { "db.ts": `${PG} type Db = Pool & { name: string }; export interface Context { db: Db }` },
  ],
  "the type of a value": [
    QUERY,
    `${PG} const open = () => new Pool(); (db: ReturnType<typeof open>) => probe(db.query);`,
  ],
  "an argument": [QUERY, `${PG} function f(db) { probe(db.query); } f(new Pool());`],
  "a default": [QUERY, `${PG} export function f(db = new Pool()) { probe(db.query); }`],
  "what a callback is handed": ["knex () transaction ()", 'require("knex")().transaction((trx) => probe(trx));'],
  "a computed key": ["pg Pool ()  find", `${PG} (name) => probe(new Pool()[name].find);`],
  "the caller's own item": [
    undefined,
    'import { each } from "lodash"; (rows) => each(rows, (row) => probe(row.save));',
  ],
  "an override": [undefined, `${PG} class Own extends Pool { query() {} } probe(new Own().query);`],
  "a shadowed import": [undefined, `${PG} export const f = (Pool) => probe(new Pool().query);`],
  "a cycle": [undefined, "let a, b; a = b; a = b.next; b = a(); b = a; probe(a.query);"],
};

describe("where a value comes from", () => {
  for (const [title, [expected, main, files]] of Object.entries(ORIGINS)) {
    it(title, () => {
      const origin = probe(originOf, main, files);
      assert.equal(origin && [origin.module, ...origin.path].join(" "), expected);
    });
  }

  it("a definition is in sight unless a call makes the value, or a caller brings it", () => {
    assert.equal(
      probe(isDefinedInSight, 'import { f } from "./a"; probe(f);', { "a.ts": "export function f() {}" }),
      true,
    );
    assert.equal(probe(isDefinedInSight, "const f = make(); probe(f);"), false);
    assert.equal(probe(isDefinedInSight, "export default (f) => probe(f);"), false);
  });
});
