import assert from "node:assert/strict";
import { Project } from "../support/packed-project.js";
import { lint } from "../support/lint.js";

const site = (callback) => `export const run = (ids, shared) => Promise.all(ids.map(${callback}));`;
const calling = (...parts) => `import { help } from "./help.js";\n${parts.join("\n")}`;
const CALLER = calling(site("(id, i) => help(id, shared, i)"));

function messageFor(files) {
  const project = new Project({ "package.json": { type: "module", dependencies: { headgate: "*" } }, ...files });
  const name = Object.keys(files).find((each) => each.startsWith("main."));
  return lint(files[name], name, { cwd: project.directory }).messages[0]?.message ?? "silent";
}

/** Each case is the text of `help.js`, which `CALLER` calls, or else all the files of a project. */
function describeCases(title, reason, { held, fixed = [] }) {
  const filesOf = (each) => (typeof each === "string" ? { "main.js": CALLER, "help.js": each } : each);
  describe(title, () => {
    for (const each of held)
      it(`holds back: ${JSON.stringify(each)}`, () => assert.match(messageFor(filesOf(each)), reason));
    for (const each of fixed)
      it(`fixes: ${JSON.stringify(each)}`, () => assert.match(messageFor(filesOf(each)), /^(?!Not fixed|silent)/));
  });
}

describe("hazards in other files", () => {
  it("are given with their file and line", () => {
    const files = {
      "main.js": CALLER,
      "help.js": 'export { help } from "./lib/save.js";',
      "lib/save.js": "export async function help(id, tx) {\n  if (await tx.query(id))\n    await tx.rollback();\n}",
    };
    assert.match(
      messageFor(files),
      /`tx\.rollback\(\)` ends what `tx\.query\(id\)` .* See lib\/save\.js:3 and lib\/save\.js:2/,
    );
  });

  it("are found in the override of a class that has a decorator", () => {
    const files = {
      "main.ts": `@Injectable() export class View {
        show(id: string) { return fetch(id); }
        showAll(ids: string[]) { return Promise.all(ids.map((id) => this.show(id))); }
      }`,
      "remote.ts": `import { View } from "./main.js";
        export class Remote extends View { show(id: string) { return this.loader.load(id); } }`,
    };
    assert.match(messageFor(files), /^Not fixed automatically.*remote\.ts:2/);
  });

  it("are looked for in the tasks that a helper starts, and not in what it does once", () => {
    const helper = (task) => ({
      "main.js": `let plan; async function start(ids) { plan = make(); await plan.load(); return ids.map(${task}); }
        export const run = async (ids) => Promise.all(await start(ids));`,
    });
    assert.match(messageFor(helper("async (id) => { plan.sum += await get(id); }")), /every callback starting/);
    assert.match(messageFor(helper("(id) => get(id, plan)")), /^Not fixed automatically(?!.*every callback starting)/);
  });

  const relay = (to) => `import { help as next } from "./${to}.js"; export const help = (id) => next(id);`;
  describeCases("shared state", /every callback starting/, {
    held: [
      "let last; export async function help(id) { last = id; await get(id); return last; }",
      "export async function help(id, { totals }) { totals.sum += await get(id); }",
      {
        "main.js": `import { tally } from "./tally.js"; ${site("async (id) => { tally.step(); await get(id); return tally.n; }")}`,
        "tally.js":
          "class Tally { #n = 0; get n() { return this.#n; } step() { this.#n++; } } export const tally = new Tally();",
      },
      {
        "main.js": `import { note } from "./a.js"; import { count } from "./b.js"; ${site("async (id) => { note(id); await get(id); return count(); }")}`,
        "a.js": 'import { seen } from "./state.js"; export const note = (id) => seen.add(id);',
        "b.js": 'import * as state from "./state.js"; export const count = () => state.seen.size;',
        "state.js": "export const seen = new Set();",
      },
      {
        "main.js": `import { total, add } from "./sum.js"; ${site("async (id) => add(await get(id, total))")}`,
        "sum.js": "export let total = 0; export function add(size) { total += size; }",
      },
      {
        "main.cjs": `const state = require("./state.cjs"); module.exports = (ids) => Promise.all(ids.map(async (id) => { state.use(id); await get(id); return state.current; }));`,
        "state.cjs": "exports.current = null; exports.use = (id) => { exports.current = id; };",
      },
      {
        "main.js": `import { createRegistry } from "./registry.js"; const registry = createRegistry(); ${site("async (id) => { registry.put(id); await get(id); return registry.count(); }")}`,
        "registry.js":
          "export function createRegistry() { const all = []; return { put(id) { all.push(id); }, count: () => all.length }; }",
      },
      {
        "main.ts": `import type { Plan } from "./plan.js"; export class Run { constructor(private plan: Plan) {} all(ids: any[]) { return Promise.all(ids.map(async (id) => { this.plan.place(id); await get(id); return this.plan.find(id.needs); })); } }`,
        "plan.ts":
          "export class Plan { #places = new Map(); place(part) { this.#places.set(part.id, part); } find(id) { return this.#places.get(id); } }",
      },
      {
        "main.js": CALLER,
        "help.js": relay("b"),
        "b.js": relay("c"),
        "c.js": relay("d"),
        "d.js": "let sum = 0; export async function help(id) { sum += await get(id); }",
      },
    ],
    fixed: [
      "let done = 0; export async function help(id) { done++; await get(id); done--; }",
      "const states = new Map(); export async function help(id) { states.set(id, 1); await get(id); states.set(id, states.get(id) + 1); }",
      "const asked = new Map(); export function help(id) { if (!asked.has(id.host)) asked.set(id.host, get(id.host)); return asked.get(id.host); }",
      "let zip; export async function help(id) { zip ??= await import('zip'); return zip.pack(id); }",
    ],
  });

  const login = (renewal) =>
    `import Store from "configstore"; const saved = new Store(); let token;
    export async function help(id) { if (!token) log(saved.get("login")); if (await get(id)) saved.set("login", ${renewal}); }`;
  describeCases("a value that another module renews", /every callback starting/, {
    held: [
      login("renew(id)"),
      login("true"),
      login('renew(saved.get("login"))'),
      // Natively, all uploads go to the part that was open when they started.
      `let part = randomUUID();
      export async function help(id) { if (id.size > 0) { const { full } = await put(part, id); if (full) part = randomUUID(); } }`,
    ],
    fixed: [login("renew()")],
  });

  describeCases("a client that batches calls of several arguments", /would split the batch/, {
    held: [
      'import { Redis } from "@upstash/redis"; const db = new Redis(); export const help = (id) => db.set(id, 1);',
      'import { Firestore } from "@google-cloud/firestore"; const writer = new Firestore().bulkWriter(); export const help = (id) => writer.set(id, {});',
    ],
    fixed: ["export const help = (id, { loader }) => loader.load(id, {});"],
  });

  const calledBy = (code, task) => ({
    "main.js": `let next = 0; ${site(task)}`,
    "index.js": 'export * from "./main.js";',
    "caller.js": `import { run } from "./index.js"; export async function all(groups) { ${code} }`,
  });
  describeCases("a caller that runs the call several times at once", /several times at once/, {
    held: ["await Promise.all(groups.map(run));", "await mapLimit(groups, 16, (group) => run(group));"].map((code) =>
      calledBy(code, "(id) => put(id, next++)"),
    ),
    fixed: [
      calledBy("for (const group of groups) await run(group);", "(id) => put(id, next++)"),
      calledBy("await Promise.all(groups.map((run) => run()));", "(id) => put(id, next++)"),
    ],
  });

  describeCases("a caller's transaction", /time limit.*caller\.js:1/, {
    held: [calledBy("await prisma.$transaction(async () => { await run(groups); });", "(id) => put(id)")],
    fixed: [calledBy("await prisma.$transaction(async () => {}); await run(groups);", "(id) => put(id)")],
  });

  const client = (link) => ({
    "main.js": `import { api } from "./api.js"; ${site("(id) => api.post.byId.query(id)")}`,
    "api.js": `import * as trpc from "@trpc/client"; const links = () => [trpc.${link}()]; export const api = trpc.createTRPCClient({ links: links() });`,
  });
  describeCases("a client's links", /batched by tick/, {
    held: [client("httpBatchLink")],
    fixed: [client("httpLink")],
  });

  describeCases("running promises", /already run/, {
    held: [
      "export const help = async (id) => put(await id.finished);",
      "export const help = async (id) => put(await id.catch(() => null));",
    ],
    fixed: ["export async function help(id, api) { const reply = api.getUser(id); return put(await reply); }"],
  });

  describeCases("listeners", /listens for an event/, {
    held: [
      "export function help(id, input) { const copy = make(); input.on('data', (chunk) => copy.push(chunk)); return put(id, copy); }",
      "export const help = (id) => new Promise((done) => { id.once('exit', done); put(id); });",
      "import { once } from 'node:events'; export async function help(id, bus) { put(id); await once(bus, id); }",
    ],
    fixed: [
      "export const help = (id) => new Promise((done) => spawn(id).once('exit', done));",
      "import { bus } from 'bus'; export async function help(id) { bus.on('reset', log); await get(id); }",
      "export const help = (id, signal) => new Promise((done, fail) => { signal.throwIfAborted(); signal.addEventListener('abort', fail); get(id, done); });",
    ],
  });

  describeCases("waits for one another", /wait for one another/, {
    held: [
      "const waiting = []; export async function help(id) { await new Promise((go) => waiting.push(go)); await get(id); }",
      "export async function help(id, gates) { await gates[id.needs].promise; await get(id); gates[id.name].resolve(); }",
      "export async function help(id, gates) { await Promise.all(id.needs.map((name) => gates.get(name).promise)); await get(id).then(gates.get(id.name).resolve); }",
      "const done = new Set(); export async function help(id) { await get(id); for (;;) { if (done.has(id.needs)) break; await sleep(5); } done.add(id.name); }",
    ],
    fixed: [
      "const path_1 = __importDefault(require('path')); export async function help(id, shared) { await shared.ready; await get(path_1.default.resolve(id)); }",
      "export async function help(id, shared) { await shared.ready; await get(shared.resolve(id)); }",
    ],
  });

  describeCases("staggering", /staggers/, {
    held: [
      "const nap = (ms) => new Promise((done) => setTimeout(done, ms)); export const help = (id, _, turn) => nap(turn * 50).then(() => get(id));",
    ],
    fixed: [
      "export async function help(id) { for (let tries = 0; tries < 3; tries++) { await sleep(tries * 50); await get(id); } }",
    ],
  });

  const deadline = (setUp) =>
    calling(`export function run(ids) { ${setUp} return Promise.all(ids.map((id) => help(id, end))); }`);
  describeCases("deadlines", /deadline/, {
    held: [
      {
        "main.js": deadline("const end = AbortSignal.timeout(9);"),
        "help.js": "export const help = (id, signal) => fetch(id, { signal });",
      },
      {
        "main.js": deadline("const end = { signal: AbortSignal.timeout(9) };"),
        "help.js": "export const help = (id, options) => fetch(id, options);",
      },
      {
        "main.js": deadline("const end = new AbortController(); setTimeout(() => end.abort(), 9);"),
        "help.js": "export const help = (id, { signal }) => fetch(id, { signal });",
      },
      {
        "main.js": deadline("const end = sleep(9);"),
        "help.js": "export const help = (id, end) => Promise.race([get(id), end]);",
      },
      {
        "main.js": deadline("const end = Date.now() + 9;"),
        "help.js": "export async function help(id, end) { if (Date.now() < end) await get(id); }",
      },
    ],
    fixed: [
      "export const help = (id) => fetch(id, { signal: AbortSignal.timeout(9) });",
      "export async function help(id) { const end = Date.now() + 9; while (Date.now() < end) await get(id); }",
    ],
  });

  describeCases("endless loops", /never leaves/, {
    held: ["export async function help(id) { for (;;) await get(id); }"],
    fixed: [
      "async function watch(id) { for (;;) await get(id); } export async function help(id) { void watch(id); await put(id); }",
    ],
  });

  const loader = 'import DataLoader from "dataloader";';
  describeCases("a DataLoader", /would split the batch/, {
    held: [
      `${loader} const { load } = new DataLoader(all); export const help = (id) => load(id);`,
      `${loader} const users = new DataLoader(all); const one = users.load.bind(users); export const help = (id) => one(id);`,
      "export const help = (id, { loaders: { users: { load } } }) => load(id);",
      "export function help(id, context) { const { load: one } = context.userLoader; return one(id); }",
      {
        "main.js": calling(site("(id) => help(id)")),
        "help.js": `${loader} export const { load: help } = new DataLoader(all);`,
      },
      {
        "main.js": calling(site("(id) => help(id)")),
        "help.js": `${loader} const users = new DataLoader(all); export const help = users.load.bind(users);`,
      },
      {
        "main.js": calling(loader, "const users = new DataLoader(all);", site("(id) => help(id, users)")),
        "help.js": "export const help = (id, from) => from.load(id);",
      },
    ],
    fixed: [
      `${loader} export const help = (id) => new DataLoader(all).load(id);`,
      "import { load } from 'js-yaml'; export const help = async (id) => load(await get(id));",
      "class Loader { load(id) { return get(id); } } const loader = new Loader(); export const help = (id) => loader.load(id);",
    ],
  });

  describeCases("a Redis connection", /pipelined connection/, {
    held: [
      "import { Redis } from 'ioredis'; const db = new Redis.Cluster([]); export const help = (id) => db.hgetall(id);",
      "import { createClient } from 'redis'; const db = await createClient().on('error', log).connect(); export const help = (id) => db.json.get(id);",
      "import Client from 'ioredis'; let db; const open = () => (db ??= new Client()); export const help = (id) => open().del(id);",
      "import Client from 'ioredis'; let db; async function open() { if (!db) db = new Client(); return db; } export async function help(id) { const link = await open(); await link.del(id); }",
      "const Client = require('ioredis'); class Cache { constructor() { this.db = new Client(); } drop(id) { return this.db.del(id); } } const cache = new Cache(); export const help = (id) => cache.drop(id);",
      "export const help = (id, context) => context.redis.expire(id, 9);",
      {
        "main.ts": `import type { RedisClientType as Link } from "redis"; export const run = (ids: string[], db: Link) => Promise.all(ids.map((id) => db.get(id)));`,
      },
      {
        "main.ts": `import { Cache } from "./cache.js"; export const run = (ids: string[], cache: Cache) => Promise.all(ids.map((id) => cache.drop(id)));`,
        "cache.ts": `import Link from "ioredis"; export class Cache { constructor(private readonly db: Link) {} drop(id) { return this.db.del(id); } }`,
      },
    ],
    fixed: [
      "import Client from 'ioredis'; export async function help(id) { const db = new Client(id); await db.ping(); db.quit(); }",
      "import { createClient } from 'webdav'; const db = createClient(); export const help = (id) => db.exists(id);",
      "export const help = (id, context) => fetch(context.redisUrls.get(id));",
    ],
  });
});
