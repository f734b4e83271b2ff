// The recipes of docs/runtime.md, on real pools of two connections.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import knex from "knex";
import pg from "pg";
import { Sequelize } from "sequelize";
import { createLimiter, mapSettledLimit } from "../../runtime/index.js";
import { backoffRecipe } from "../support/backoff-recipes.js";
import { Project } from "../support/packed-project.js";
import { startPostgres } from "../support/postgres.js";

const PRISMA = ["prisma@6.19.3", "@prisma/client@6.19.3", "@prisma/adapter-pg@6.19.3"];
const SCHEMA = `generator client {
  provider   = "prisma-client-js"
  engineType = "client"
  output     = "generated"
}
datasource db {
  provider = "postgresql"
  url      = env("DATABASE_URL")
}
model Row {
  id Int @id
}
`;
const TIMEOUT_MS = 1000;

/** A client that uses a driver adapter needs no engine, and naming a file for each keeps Prisma from fetching them. */
function generatePrisma() {
  const project = new Project({ "package.json": { private: true }, "schema.prisma": SCHEMA, unused: "" });
  project.install("--ignore-scripts", ...PRISMA);
  const unused = project.path("unused");
  const env = { CHECKPOINT_DISABLE: "1", PRISMA_SCHEMA_ENGINE_BINARY: unused, PRISMA_QUERY_ENGINE_LIBRARY: unused };
  project.output(process.execPath, ["node_modules/prisma/build/index.js", "generate"], { env });
  const require = createRequire(project.path("package.json"));
  return { ...require("./generated"), ...require("@prisma/adapter-pg") };
}

const limiterFor = (client) =>
  new Function("createLimiter", `${backoffRecipe(client)}${backoffRecipe("any of these")}return db;`)(createLimiter);

describe("backoff's recipes for pools", () => {
  let server, admin, prisma;
  before(async () => {
    prisma = generatePrisma();
    server = await startPostgres();
    admin = new pg.Pool({ connectionString: server.url });
  });
  after(async () => {
    await admin?.end();
    await server?.stop();
  });

  const poolOptions = () => ({ connectionString: server.url, max: 2, connectionTimeoutMillis: TIMEOUT_MS });
  const CLIENTS = {
    pg() {
      const pool = new pg.Pool(poolOptions());
      return { query: (sql) => pool.query(sql), close: () => pool.end() };
    },
    knex() {
      const pool = { min: 0, max: 2 };
      const options = { connection: server.url, pool, acquireConnectionTimeout: TIMEOUT_MS, log: { warn() {} } };
      const db = knex({ client: "pg", ...options });
      return { query: (sql) => db.raw(sql), close: () => db.destroy() };
    },
    Sequelize() {
      const db = new Sequelize(server.url, { pool: { max: 2, acquire: TIMEOUT_MS }, logging: false });
      return { query: (sql) => db.query(sql), close: () => db.close() };
    },
    Prisma() {
      const db = new prisma.PrismaClient({ adapter: new prisma.PrismaPg(poolOptions()) });
      return { query: (sql) => db.$executeRawUnsafe(sql), close: () => db.$disconnect() };
    },
  };

  for (const [name, connect] of Object.entries(CLIENTS)) {
    it(`inserts each row once through ${name}'s pool, and retries no other error`, async () => {
      await admin.query("DROP TABLE IF EXISTS rows; CREATE TABLE rows (id int)");
      const { query, close } = connect();
      const [db, ids] = [limiterFor(name), Array.from({ length: 16 }, (_, id) => id)];
      let tries = 0;
      const counted = (sql) => (tries++, query(sql));
      try {
        // Opening a connection has a time-out of its own, which is not the subject here.
        await Promise.all([1, 2].map(() => query("SELECT 1 FROM pg_sleep(0.05)")));
        const outcomes = await mapSettledLimit(ids, db, (id) =>
          counted(`INSERT INTO rows SELECT ${id} FROM pg_sleep(0.2)`),
        );
        assert.deepEqual(
          outcomes.filter(({ status }) => status === "rejected"),
          [],
        );
        assert.ok(tries > ids.length, "The pool never timed out");
        assert.deepEqual(
          (await admin.query("SELECT id FROM rows ORDER BY id")).rows.map(({ id }) => id),
          ids,
        );
        tries = 0;
        await assert.rejects(
          db(() => counted("SELECT * FROM missing")),
          /missing/,
        );
        assert.equal(tries, 1);
      } finally {
        await close();
      }
    });
  }

  it("does not retry a knex query that took too long", async () => {
    const db = knex({ client: "pg", connection: server.url });
    let tries = 0;
    const slow = () => (tries++, db.raw("SELECT pg_sleep(1)").timeout(20));
    await assert.rejects(
      limiterFor("knex")(slow).finally(() => db.destroy()),
      { name: "KnexTimeoutError" },
    );
    assert.equal(tries, 1);
  });

  it("retries the error of Prisma's own pool, which needs an engine and so is only constructed here", async () => {
    const error = new prisma.Prisma.PrismaClientKnownRequestError("Timed out", { code: "P2024", clientVersion: "6" });
    let tries = 0;
    assert.equal(await limiterFor("Prisma")(() => (tries++ ? "through" : Promise.reject(error))), "through");
  });
});
