import assert from "node:assert/strict";
import { packedProject } from "../support/packed-project.js";
import { startPostgres } from "../support/postgres.js";
import { rowsOf, traced } from "../support/traced.js";

const DATABASES = {
  pg: `import pg from "pg";
    const pool = new pg.Pool({ connectionString: process.argv[2], connectionTimeoutMillis: 2000 });
    export const query = (text) => pool.query(text);
    export const close = () => pool.end();`,
  knex: `import knex from "knex";
    const db = knex({ client: "pg", connection: process.argv[2], acquireConnectionTimeout: 2000 });
    export const query = async (text) => await db.raw(text);
    export const close = () => db.destroy();`,
};

// Ten connections need 2.5 s for these queries, so the last cannot get one within 2 s.
const MAIN = `import { close, query } from "./db.js";
const few = (await query("select generate_series(1, 3) as id")).rows;
const many = (await query("select generate_series(1, 1000) as id")).rows;
await Promise.all(few.map(() => query("select pg_sleep(0.025)")));
const results = await Promise.all(many.map(() => query("select pg_sleep(0.025)")));
console.log(results.length);
await close();
`;

describe("a trace of a pool's time-out", () => {
  let postgres;
  before(async () => (postgres = await startPostgres()));
  after(() => postgres?.stop());

  for (const [name, database] of Object.entries(DATABASES)) {
    it(`leads to the line and its cure, with ${name}`, () => {
      const project = packedProject({ link: ["pg", "knex"], files: { "db.js": database, "main.js": MAIN } });
      const report = traced(project, `node main.js ${postgres.url}`, "--fix");
      assert.match(report.stderr, /timeout/i);
      assert.deepEqual(rowsOf(project, report), ["main.js:5 fixed"]);
      const [{ longest, inFlight, poolTimedOut }] = report.findings;
      assert.deepEqual([longest, inFlight.sockets, poolTimedOut, report.run.exitCode], [1000, 10, true, 1]);

      assert.match(project.read("main.js"), /Promise\.all\(few[^]*mapLimit\(many, 4,/);
      assert.equal(project.output(process.execPath, ["main.js", postgres.url]), "1000\n");
    });
  }
});
