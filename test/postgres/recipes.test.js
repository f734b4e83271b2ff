import assert from "node:assert/strict";
import pg from "pg";
import { packedProject } from "../support/packed-project.js";
import { startPostgres } from "../support/postgres.js";
import { assertFails, assertPrints, recipe, runRecipe } from "../support/recipes.js";

const ROWS = 60;

/**
 * Each at its default pool, which `callsToFill` calls of 4 tasks use up. `timeout` is the setting for how long a query may
 * wait for the pool, and `timedOut` is the error.
 */
const CLIENTS = {
  pg: {
    poolSize: 10,
    callsToFill: 3,
    query: "pool.query",
    timeout: "pool.options.connectionTimeoutMillis",
    timedOut: /timeout exceeded when trying to connect/,
    module: `
      import pg from "pg";
      export const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });`,
  },
  knex: {
    poolSize: 10,
    callsToFill: 3,
    query: "db.raw",
    timeout: "db.client.pool.acquireTimeoutMillis",
    timedOut: /KnexTimeoutError/,
    module: `
      import knex from "knex";
      export const db = knex({ client: "pg", connection: process.env.DATABASE_URL });`,
  },
  Sequelize: {
    poolSize: 5,
    callsToFill: 2,
    query: "db.query",
    timeout: "db.connectionManager.pool.acquireTimeoutMillis",
    timedOut: /ConnectionAcquireTimeoutError/,
    module: `
      import { Sequelize } from "sequelize";
      export const db = new Sequelize(process.env.DATABASE_URL, {
        logging: false,
        define: { timestamps: false, freezeTableName: true },
      });
      export const Stock = db.define("stock", {});
      export const Log = db.define("log", {});`,
  },
};

/**
 * Shares the rows among simultaneous calls of `remove`. A deadlock is told from the server's view, and not by a timeout:
 * every connection of the pool stays idle after its task's first query, however often the program gets to run.
 */
const removing = (calls, poolSize) => `
  import { setTimeout } from "node:timers/promises";
  import pg from "pg";
  import { remove } from "./recipe.js";

  const ids = Array.from({ length: ${ROWS} }, (_, index) => index + 1);
  const shares = Array.from({ length: ${calls} }, (_, call) => ids.filter((id) => id % ${calls} === call));
  Promise.all(shares.map((share) => remove(share))).then(() => process.exit(0));

  const watcher = new pg.Client(process.env.DATABASE_URL);
  await watcher.connect();
  for (let last, unchanged = 0; unchanged < 20; await setTimeout(10)) {
    const { rows: [{ idle, since }] } = await watcher.query(\`
      select count(*)::int as idle, max(state_change)::text as since from pg_stat_activity
      where state like 'idle%' and query ilike 'delete%' and application_name = current_setting('application_name')\`);
    unchanged = idle === ${poolSize} && since === last ? unchanged + 1 : 0;
    last = since;
  }
  throw new Error("deadlock");`;

const FORTY_REQUESTS = `
  import { once } from "node:events";
  import { createServer } from "node:http";
  import { prices } from "./recipe.js";

  // The handlers start together, however slowly the requests arrive.
  const arrived = [];
  const server = createServer((_, response) => {
    if (arrived.push(response) < 40) return;
    for (const each of arrived) prices({ body: { ids: [1, 2, 3, 4, 5] } }, { json: (all) => each.end(all.join("")) });
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const ask = async () => (await fetch("http://127.0.0.1:" + server.address().port)).text();
  const answers = await Promise.all(Array.from({ length: 40 }, ask));
  process.stdout.write(String(answers.filter((answer) => answer === "12345").length), () => process.exit(0));`;

describe("the recipes, on PostgreSQL", () => {
  let postgres;
  let admin;
  let project;
  let runs = 0;

  before(async () => {
    postgres = await startPostgres();
    admin = new pg.Client(postgres.url);
    await admin.connect();
    project = packedProject({ link: ["pg", "knex", "sequelize"] });
  });

  after(async () => {
    await admin?.end();
    await postgres?.stop();
  });

  /** On fresh tables. */
  async function run(code, main, setUp = "") {
    await admin.query(`
      drop table if exists stock, log, orders;
      create table stock (id int primary key);
      create table log (id int);
      insert into stock select generate_series(1, ${ROWS});
      ${setUp}`);
    return runRecipe(project, code, main, { DATABASE_URL: postgres.url, PGAPPNAME: `run-${runs++}` });
  }

  const rowsIn = async (table) => (await admin.query(`select from ${table}`)).rowCount;

  async function assertRemovesAll(code, main) {
    assertPrints(await run(code, main), "");
    assert.deepEqual([await rowsIn("stock"), await rowsIn("log")], [0, ROWS]);
  }

  for (const [name, { poolSize, callsToFill, module }] of Object.entries(CLIENTS)) {
    describe(`a second connection, with ${name}`, () => {
      const { before: limited, after: cured } = recipe(`With ${name}`);
      const unlimited = limited
        .replace(/^import.*"headgate";\n/, "")
        .replace(/mapLimit\(ids, 4, ([^]*?),?\s*\);\n$/, "Promise.all(ids.map($1));\n");

      before(() => project.write({ "db.js": module }));

      it("deadlocks with no limit, is named, and gets through with the number that --fix writes", async () => {
        assertFails(await run(unlimited, removing(1, poolSize)), /Error: deadlock/);
        assert.match(project.headgate(["recipe.js"]).stdout.replace(/\s+/g, " "), /log.*second connection/i);
        assert.equal(project.headgate(["--fix", "recipe.js"]).status, 0);
        assert.match(project.read("recipe.js"), /mapLimit\(\s*ids,\s+4,/);
        await assertRemovesAll(project.read("recipe.js"), removing(1, poolSize));
      });

      it("deadlocks at 16", async () => {
        assertFails(await run(limited.replace("ids, 4,", "ids, 16,"), removing(1, poolSize)), /Error: deadlock/);
      });

      it(`deadlocks at 4 in ${callsToFill} calls at once, until the query uses the task's connection`, async () => {
        assertFails(await run(limited, removing(callsToFill, poolSize)), /Error: deadlock/);
        await assertRemovesAll(cured, removing(callsToFill, poolSize));
      });
    });
  }

  for (const [name, { poolSize, module, query, timeout, timedOut }] of Object.entries(CLIENTS)) {
    it(`queries in a request handler, with ${name}, under 40 simultaneous requests`, async () => {
      const { before, after } = recipe("Queries in a request handler");
      project.write({
        "db.js": `${module}
          export const priceOf = (id) => ${query}("select pg_sleep(0.02)").then(() => id);
          // The timeout is set once the pool is full, so that it counts only the wait in line, and not a slow connect.
          for (const connected = new Set(); connected.size < ${poolSize}; ) {
            const asking = Array.from({ length: ${poolSize} }, () => ${query}("select pg_backend_pid() as id"));
            for (const result of await Promise.all(asking)) connected.add((result.rows ?? result[0])[0].id);
          }
          ${timeout} = 150;`,
      });
      assertFails(await run(before, FORTY_REQUESTS), timedOut);
      assertPrints(await run(after, FORTY_REQUESTS), 40);
    });
  }

  describe("one query for each row", () => {
    const { before: byRow, after: inBulk } = recipe("One query for each row");
    const main = `
      import { pool } from "./db.js";
      import { remove } from "./recipe.js";
      let queries = 0;
      pool.on("acquire", () => queries++);
      await remove(Array.from({ length: ${ROWS} }, (_, index) => index + 1));
      await pool.end();
      console.log(queries);`;

    before(() => project.write({ "db.js": CLIENTS.pg.module }));

    it("takes one round trip in bulk", async () => {
      assertPrints(await run(byRow, main), ROWS);
      assertPrints(await run(inBulk, main), 1);
      assert.equal(await rowsIn("stock"), 0);
    });

    it("is left half done by a failure, unless it is in bulk", async () => {
      const pinRow = "create table orders (id int references stock); insert into orders values (30);";
      assertFails(await run(byRow, main, pinRow), /foreign key/);
      assert.ok((await rowsIn("stock")) < ROWS);
      assertFails(await run(inBulk, main, pinRow), /foreign key/);
      assert.equal(await rowsIn("stock"), ROWS);
    });
  });
});
