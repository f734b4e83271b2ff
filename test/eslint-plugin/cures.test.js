import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { findSites } from "../../analysis/sites/find-sites.js";
import { createSource } from "../../analysis/syntax/source.js";
import { judge } from "../../analysis/verdict.js";
import { curesFor } from "../../eslint-plugin/messages/cures.js";
import { parseOnce } from "../../project/kept-trees.js";
import { DEFAULT_OPTIONS } from "../../project/options.js";
import { asModule, each } from "../analysis/outcomes.js";
import { lint } from "../support/lint.js";
import { Project } from "../support/packed-project.js";

const HEADINGS = readFileSync(new URL("../../docs/recipes.md", import.meta.url), "utf8").match(/(?<=^## ).+/gm);
const RECIPES = HEADINGS.map((heading) => `recipes.md#${heading.toLowerCase().replaceAll(" ", "-")}`);

const IMPORTS = `
  import { spawn, exec } from "node:child_process";
  import { once } from "node:events";
  import { createReadStream } from "node:fs";
  import { open, readFile } from "node:fs/promises";
  import { promisify } from "node:util";
  import { PrismaClient } from "@prisma/client";
  import { MikroORM } from "@mikro-orm/core";
  import axios from "axios";
  import knex from "knex";
  import nodeFetch from "node-fetch";
  import pg from "pg";
  import { Sequelize } from "sequelize";
  import * as other from "./other.js";
  const run = promisify(exec);
  const db = knex({});
  const replica = knex({});
  const pool = new pg.Pool();
  const prisma = new PrismaClient();
  const sequelize = new Sequelize();
  const Log = sequelize.define("log");
  const orm = await MikroORM.init();
`;

const OTHER = `
  import pg from "pg";
  export const shared = new pg.Pool();
  export const note = (id) => shared.query("insert into log values ($1)", [id]);
  export const noteOn = (client, id) => client.query("insert into log values ($1)", [id]);
  export async function noteOnBoth(client, id) {
    await noteOn(client, id);
    await note(id);
  }
  export async function withClient(work) {
    const client = await shared.connect();
    try { return await work(client); } finally { client.release(); }
  }
  export const get = (url) => fetch(url);
  export async function ask(url) {
    const reply = await fetch(url);
    check(reply);
    return reply.json();
  }
  function check({ status }) {
    if (status === 429) throw new Error("quota");
  }
`;

const project = new Project({ "package.json": {}, "other.js": OTHER });

function curesOf(fragment) {
  const file = project.path("main.ts");
  const { code } = parseOnce(IMPORTS + asModule(fragment), file);
  const source = createSource(code, DEFAULT_OPTIONS, file);
  const verdicts = findSites(code.ast, source).map((site) => judge(site, source));
  const finding = verdicts.find(({ kind }) => kind === "unbounded");
  assert.ok(finding, "the call is reported");
  return curesFor(finding, source);
}

function describeCure(anchor, { given, withheld }) {
  const help = `recipes.md#${anchor}`;
  const cureOf = (fragment) => curesOf(fragment).find((cure) => cure.help === help);
  describe(`the cure for ${anchor}`, () => {
    it("has a recipe", () => assert.ok(RECIPES.includes(help)));
    for (const [fragment, says = /^[A-Z].+[^.]$/] of given.map((entry) => [entry].flat())) {
      it(`is given for ${fragment}`, () => assert.match(cureOf(fragment)?.text ?? "", says));
    }
    for (const fragment of withheld) it(`is not for ${fragment}`, () => assert.equal(cureOf(fragment), undefined));
  });
}

const kept = (callback) => `return ${each(callback)}`;
const looped = (callback) => `const all = ${each(callback)} for (const one of all) await put(one);`;

describeCure("unread-responses", {
  given: [
    [kept("(id) => fetch(id)"), /read the body inside the task/],
    kept("(id) => nodeFetch(id)"),
    kept("other.get"),
    kept("(id) => retry(() => fetch(id))"),
    kept("(id) => fetch(id).then((reply) => { if (!reply.ok) throw reply; return reply; })"),
    kept('(id) => fetch(id, { method: "POST", body })'),
    each("(id) => fetch(id)"),
    kept("async (id) => { const reply = await fetch(id); if (!reply.ok) throw reply; return { id, reply }; }"),
    kept('(id) => axios.get(id, { responseType: "stream" })'),
    kept("(id) => s3.send(new GetObjectCommand({ Key: id }))"),
    "const all = []; for (const id of ids) all.push(fetch(id)); return Promise.all(all);",
    kept("async (id) => { const { body } = await fetch(id); return body; }"),
    [kept("async (id) => (await fetch(id)).ok"), /`fetch\(id\)` is never read/],
    kept("(id) => other.get(id).then(({ status }) => status)"),
    each("async (id) => { const reply = await nodeFetch(id); if (!reply.ok) log(reply.status); }"),
  ],
  withheld: [
    kept("async (id) => (await fetch(id)).json()"),
    kept("(id) => fetch(id).then((reply) => reply.text())"),
    kept("async (id) => { const reply = await fetch(id); return { reply, text: await reply.text() }; }"),
    kept("async (id) => { const reply = await fetch(id); await reply.body?.cancel(); return reply; }"),
    kept('(id) => fetch(id, { method: "HEAD" })'),
    each('(id) => fetch(id, { method: "POST", body })'),
    kept("(id) => axios.get(id)"),
    kept("async (id) => (await axios.get(id)).status"),
    kept("async (id) => { const reply = await fetch(id); return reply.ok && parse(reply); }"),
    kept("async (id) => { const { body } = await (await fetch(id)).json(); return body; }"),
    kept('async (id) => (await fetch(id, { method: "head" })).ok'),
    kept("async (id) => (await fetch(id, options)).ok"),
    kept("async (id) => { const { ok } = await fetch(id, { signal }); controller.abort(); return ok; }"),
  ],
});

describeCure("results-that-stay-open", {
  given: [
    [kept("(id) => open(id)"), /every file open/],
    [looped("(id) => open(id)"), /streamLimit/],
    [kept("async (id) => createReadStream(await find(id))"), /every stream open/],
    [kept("async (id) => spawn(await find(id))"), /every process running/],
    kept("async (id) => exec(await find(id))"),
    [kept("() => pool.connect()"), /every connection/],
  ],
  withheld: [
    kept("(id) => run(id)"),
    kept('async (id) => { const child = spawn(id); await once(child, "close"); return child; }'),
    kept("async (id) => { const file = await open(id); await file.close(); return file; }"),
    kept("(id) => db.transaction((trx) => work(trx, id))"),
  ],
});

describeCure("results-that-fill-memory", {
  given: [[looped("(id) => readFile(id)"), /streamLimit/]],
  withheld: [kept("(id) => readFile(id)"), looped('(id) => readFile(id, "utf8")')],
});

const inKnex = (body) => each(`(id) => db.transaction(async (trx) => { ${body} })`);
const inSequelize = (body) => each(`(id) => sequelize.transaction(async (t) => { ${body} })`);
const connected = (pool, body, after = "") =>
  each(`async (id) => { const client = await ${pool}.connect(); ${body} client.release(); ${after} }`);

describeCure("a-second-connection", {
  given: [
    [inKnex('await db("log").insert({ id });'), /`db\("log"\)\.insert\(\{ id \}\)` asks for a second connection/],
    inKnex('const row = await trx("stock").first(); await db("log").insert(row);'),
    inKnex('await db.transaction((inner) => inner("log").insert({ id }));'),
    inSequelize("await Log.create({ id });"),
    inSequelize("const log = await Log.findByPk(id, { transaction: t }); await log.destroy();"),
    connected("pool", 'if (!id) return client.release(); await pool.query("select 1").then(use);'),
    each('async (id) => { let trx; trx = await db.transaction(); await db("log").first(); await trx.commit(); }'),
    each("(id) => prisma.$transaction(async () => { await prisma.log.create({ data: { id } }); })"),
    each("(id) => rows.db.transaction(async (tx) => { await rows.db.insert(id); })"),
    connected("pool", 'await pool.query("select 1");'),
    [connected("other.shared", "await other.note(id);"), /`shared\.query.*` \(other\.js:4\)/],
    connected("other.shared", "await other.noteOnBoth(client, id);"),
    each("(id) => other.withClient(async (client) => { await other.note(id); })"),
    `const move = (id) => db.transaction((trx) => db("log").insert({ id })); ${each("move")}`,
  ],
  withheld: [
    inKnex('await trx("log").insert({ id });'),
    inKnex('await db("log").transacting(trx).insert({ id });'),
    inKnex('await db("log").insert({ id }).transacting(trx);'),
    inKnex('await trx("log").whereIn("id", db("stock").select("id")).update({ at: db.fn.now() });'),
    inKnex('await trx.transaction((inner) => inner("log").insert({ id }));'),
    inKnex("const store = await storeOn(trx); await store.db.insert(id);"),
    inKnex('await replica("log").first();'),
    inKnex('await pool.query("select 1");'),
    inSequelize("await Log.create({ id }, { transaction: t });"),
    inSequelize("const options = { transaction: t }; await Log.create({ id }, options);"),
    each("(id) => sequelize.transaction(async () => { await Log.create({ id }); })"),
    each("(id) => orm.em.transactional(async (em) => { await orm.em.find(id); })"),
    each("(id) => prisma.$transaction([prisma.log.create({ data: { id } })])"),
    connected("pool", 'await client.query("select 1");', 'await pool.query("select 1");'),
    connected("other.shared", "await other.noteOn(client, id);"),
  ],
});

const replied = (test) => kept(`async (id) => { const reply = await fetch(id); ${test} return reply.json(); }`);

describeCure("status-429", {
  given: [
    [replied("if (reply.status === 429) throw reply;"), /`reply\.status === 429`.*backoff/],
    replied("switch (reply.status) { case 429: throw reply; }"),
    replied("if ([429, 503].includes(reply.status)) throw reply;"),
    replied("const busy = new Set([429, 503]); if (busy.has(reply.status)) throw reply;"),
    replied("if (reply.status === Status.TOO_MANY_REQUESTS) throw reply;"),
    [kept("(id) => other.ask(id)"), /other\.js:\d+/],
    kept("(id) => client.ask(id).catch((error) => { if (error.status !== 429) throw error; })"),
  ],
  withheld: [
    replied("if (!reply.ok) res.status(429).end();"),
    replied("if (reply.status === 404) return;"),
    kept("(id) => axios.get(id, { retryCodes: [429, 503] })"),
  ],
});

const query = each('(id) => pool.query("select * from shops where id = $1", [id])');

describeCure("queries-in-a-request-handler", {
  given: [
    [`export async function list(req, res) { ${query} }`, /createLimiter/],
    `export default app.get("/shops", async (c) => { ${query} });`,
    `export async function action({ request }) { ${query} }`,
    `export const resolvers = { Query: { async shops(_, { ids }) { ${query} } } };`,
    `export async function POST(request) { ${query} }`,
    `export class Shops { @Get() async list(ids) { ${query} } }`,
    `export const list = publicProcedure.input(schema).query(async () => { ${query} });`,
    `async function load(ids) { ${query} } export const list = (req, res) => load(req.body.ids);`,
  ],
  withheld: [
    query,
    `export async function list(req, res) { ${each("(id) => readFile(id)")} }`,
    `export const list = (req, res) => db.transaction(async (trx) => { ${each('(id) => trx("a").where({ id })')} });`,
    `export default test("shops", async ({ request }) => { ${query} });`,
    `export default cache.get("shops", async () => { ${query} });`,
  ],
});

describeCure("one-query-for-each-row", {
  given: [
    [query, /bulk query/],
    each('async (id) => { await db("stock").where({ id }).del(); }'),
    each("(id) => Log.findByPk(id)"),
    each("other.note"),
    "const all = []; for (const id of ids) all.push(prisma.log.create({ data: { id } })); await Promise.all(all);",
  ],
  withheld: [
    each("async (id) => { await Log.create(await fetch(id)); }"),
    each("(id) => pool.query(`drop table ${id}`)"),
    each("(id) => prisma.log.findUnique({ where: { id } })"),
    each("(id) => axios.delete(id)"),
    inKnex('await trx("log").insert({ id });'),
  ],
});

const walk = (body) =>
  `export async function walk(file) { const { links } = JSON.parse(await readFile(file)); ${body} }`;

describeCure("a-walk-that-no-budget-fits", {
  given: [
    [
      walk(
        "const all = []; for (const link of links) { await log(link); all.push(walk(link)); } await Promise.all(all);",
      ),
      /createLimiter/,
    ],
  ],
  withheld: [walk("await Promise.all(links.map((link) => walk(link)));")],
});

it("a recursion that is not fixed for its shape is given one limiter, once", () => {
  const { messages } = lint(IMPORTS + walk("await Promise.all([Promise.all(links.map(walk)), save(file)]);"));
  assert.equal(messages[0].message.match(/createLimiter/g).length, 1);
});
