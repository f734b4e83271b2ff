import assert from "node:assert/strict";
import { check } from "../../engine/check.js";
import { Project } from "../support/packed-project.js";

const IMPORTS = `import fs from "node:fs/promises"; import path from "node:path"; import { Pool } from "pg";
import connect from "knex"; import { PrismaClient } from "@prisma/client"; import { work } from "elsewhere";
const pool = new Pool(), knex = connect(), prisma = new PrismaClient();`;

const TASKS = {
  unknown: "(item) => work(item)",
  request: "(item) => fetch(item.url)",
  file: "(item) => fs.readFile(item)",
  query: '(item) => pool.query("update a set b = $1", [item])',
};
const over = (list, task) => `await Promise.all((${list}).map(${TASKS[task] ?? task}));`;
const moduleOf = (body) => `${IMPORTS}\nexport async function f(given, post, postId, req) { ${body} }`;
const WHOLE_TABLE = over("await prisma.user.findMany()", "query");

function risksIn(project, file, options) {
  const source = { path: project.path(file), text: project.read(file), projectRoot: project.directory, options };
  return check(source).findings.map(({ risk }) => risk);
}

/** Also checks that the options only choose among the risks, and never change one. */
function assertRisk(expected, body, file = "src/main.js", files = {}) {
  const project = new Project({ "package.json": {}, ...files, [file]: moduleOf(body) });
  assert.deepEqual(risksIn(project, file, { minRisk: "low" }), [expected]);
  assert.deepEqual(risksIn(project, file, { strict: true }), [expected]);
  assert.deepEqual(risksIn(project, file, {}), expected === "low" ? [] : [expected]);
  assert.deepEqual(risksIn(project, file, { minRisk: "high" }), expected === "high" ? [expected] : []);
}

describe("a call's risk", () => {
  const bodies = {
    high: [
      over("given", "query"),
      over("await prisma.user.findMany({ select: { id: true } })", "request"),
      over("await prisma.user.findMany({ where: { id: { in: given.map((each) => each.id) } } })", "request"),
      over("await prisma.user.findMany({ take: 1000 })", "request"),
      over('(await pool.query("select id from users")).rows', "request"),
      over("await given.db.everyone()", "request"),
      over('await knex("users").whereIn(work.id, given)', "request"),
      over("(await prisma.user.findMany()).map((user) => user.links).flat()", "request"),
      over("await fs.readdir(given)", "file"),
      over("req.body.links", "request"),
      `await send(await prisma.user.findMany()); } export async function send(all) { ${over("all", "request")}`,
      `await knex.transaction(async (trx) => { ${over('await trx("users").select()', 'async (user) => trx("log").insert(await fetch(user))')} });`,
      `await knex.transaction(async (unit) => { ${over("given", "query")} });`,
      over("given", '(item) => knex.transaction((trx) => trx("a").insert(item))'),
      `await work(given, async (all) => { ${over("all", "(one) => pool.query(one).then(() => work(one, work, { batch: 500 }))")} }, { batch: 500 });`,
    ],
    medium: [
      over("given", "unknown"),
      over("given", "request"),
      over("await prisma.user.findMany()", "unknown"),
      over("await prisma.comment.findMany({ where: { postId } })", "query"),
      over('await knex("comments").where("post_id", post.id)', "query"),
      over('(await pool.query("select * from comments where post_id = $1", [postId])).rows', "query"),
      over("await given.sql`select * from comments where post_id = ${postId}`", "query"),
      over("(await prisma.post.findFirst({ include: { comments: true } })).comments", "query"),
      over("await given.db.commentsOf(postId)", "query"),
      over("await given.db.commentsOf(this.id)", "query"),
      `const one = await given.db.load(postId); ${over("one.comments", "query")}`,
      over('await fs.readdir(new URL("templates", import.meta.url))', "file"),
      `const folder = path.join(__dirname, "templates"); ${over("await fs.readdir(folder)", "file")}`,
      `await knex.transaction(async (unit) => { ${over("given", '(item) => unit("a").insert(item)')} });`,
      `const client = await pool.connect(); ${over("given", "(item) => client.query(item)")}`,
      `const { tx } = req; ${over("given", "(data) => tx.user.createMany({ data })")}`,
      `const all = []; const add = () => { for (const one of given) all.push(work(one)); }; work(add); await Promise.all(all);`,
    ],
    low: [over("given.plugins", "query"), over("given", "(plugin) => pool.query(plugin)")],
  };
  for (const [risk, some] of Object.entries(bodies)) {
    for (const body of some) it(`is ${risk}: ${body}`, () => assertRisk(risk, body));
  }

  const files = {
    low: [
      ...["test/a.js", "src/__tests__/a.js", "src/a.spec.ts", "src/api/a.test.js", "e2e/fixtures/a.js"],
      ...["vite.config.js", "webpack.config.prod.js", "gulpfile.mjs", ".github/scripts/a.js"],
    ],
    high: [
      ...["db/migrations/001.js", "scripts/backfill.js", "src/ab-test.js", "src/commands/test.js"],
      ...["src/database.config.js", "app/api/webhooks/test/route.js"],
    ],
  };
  for (const [risk, some] of Object.entries(files)) {
    for (const file of some) it(`is ${risk} for a whole table in ${file}`, () => assertRisk(risk, WHOLE_TABLE, file));
  }

  for (const [risk, from] of [
    ["medium", "sequelize"],
    ["high", "./payments.js"],
  ]) {
    it(`is ${risk} where the tasks share a Transaction of ${from}`, () => {
      const body = `} import type { Transaction } from "${from}"; export async function save(given, unit: Transaction) {`;
      assertRisk(risk, body + over("given", "(item) => pool.query(item, unit)"), "a.ts");
    });
  }

  it("is low in a file that an install hook runs", () => {
    const manifest = { scripts: { postinstall: "patch-package && node ./tools/links", start: "node tools/serve.js" } };
    assertRisk("low", WHOLE_TABLE, "tools/links.js", { "package.json": manifest });
    assertRisk("high", WHOLE_TABLE, "tools/serve.js", { "package.json": manifest });
  });

  it("rises in a script only with evidence of growth", () => {
    assertRisk("low", over("given", "query"), "scripts/release.js");
    assertRisk("medium", over("await fs.readdir(given)", "file"), "scripts/release.js");
    assertRisk("high", over("await given.db.everyone()", "query"), "scripts/release.js");
  });

  it("is medium where a query builder's only driver is synchronous", () => {
    const body = over("given", '(item) => knex("a").insert(item)');
    const using = (...names) => ({
      "package.json": { dependencies: Object.fromEntries(names.map((name) => [name, "*"])) },
    });
    assertRisk("medium", body, "main.js", using("knex", "better-sqlite3"));
    assertRisk("high", body, "main.js", using("knex", "better-sqlite3", "pg"));
  });
});
