import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import path from "node:path";
import { commandsUnder, npmProject, outputOf, traceAndFix } from "../support/guide.js";
import { root } from "../support/packed-project.js";
import { startPostgres } from "../support/postgres.js";

// Ten connections need 2.5 s for these queries, so the last cannot get one within 2 s.
const sync = (url) => `import pg from "pg";
const pool = new pg.Pool({ connectionString: "${url}", connectionTimeoutMillis: 2000 });
const { rows } = await pool.query("select generate_series(1, 1000) as id");
const results = await Promise.all(rows.map(() => pool.query("select pg_sleep(0.025)")));
console.log(results.length);
await pool.end();
`;

describe("the guide for a pool that times out", () => {
  let postgres;
  before(async () => (postgres = await startPostgres()));
  after(() => postgres?.stop());

  it("leads from the time-out to the cure", async () => {
    const [commands] = commandsUnder("My pool times out");
    const project = npmProject({ "sync.js": sync(postgres.url) });
    symlinkSync(path.join(root, "node_modules/pg"), project.path("node_modules/pg"), "junction");

    await traceAndFix(project, commands, { cause: /timeout exceeded when trying to connect/, place: "sync.js:4" });
    assert.match(project.read("sync.js"), /mapLimit\(rows, 4,/);
    assert.equal(await outputOf(project, commands[2]), "1000\n");
  });
});
