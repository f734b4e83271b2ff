import assert from "node:assert/strict";
import { lint, outcomeOf } from "../support/lint.js";
import { asModule, describeOutcomes, over } from "./outcomes.js";

const from = (value, name = "all") => `const ${name} = ${value}; ${over(name)}`;
const taking = (parameter, list = parameter) => `export async function f(${parameter}) { ${over(list)} }`;

describe("is the list short?", () => {
  const probablyShort = [
    ...["plugins", "activeStrategies", "handlerList", "locales", "middleware"].map((name) => taking(name)),
    taking("options", "options.plugins.filter(Boolean)"),
    taking("options", "(options.presets ?? [])"),
    taking("{ hooks = [] }", "hooks"),
    taking("config", "config.build.targets"),
    taking("list", "Object.entries(list.fields)"),
    taking("app", "[...app.handlersByName.values()]"),
    `const { sites } = await loadConfig(); ${over("sites")}`,
    from("getAuthProviders()"),
    from('Object.values(import.meta.glob("./pages/*.js"))'),
    from("await Order.findAll({ limit: n })"),
    `const listeners = []; export const on = (fn) => listeners.push(fn); export async function f() { ${over("listeners")} }`,
    "await Promise.all(n.map((plugin) => get(plugin)));",
    `const parts = chunkArray(ids, n); for (let i = 0; i < parts.length; i++) ${over("parts[i]")}`,
    `export async function f(batches) { for (const part of batches) ${over("part")} }`,
    `await scan(n, async (all) => { ${over("all")} }, { batch: 500 });`,
    `const list = [1, 2]; check(list); ${over("list")}`,
    taking("concurrency", "Array(concurrency).fill()"),
    over("ids.slice(0, MAX_ROWS)"),
    over("uniq([1, 2])"),
    over("os.cpus()"),
    over("Array.from({ length: availableParallelism() - 1 })"),
    "const all = []; for (const each of n.adapters) all.push(get(each)); await Promise.all(all);",
  ];
  describeOutcomes("by its name", {
    silent: probablyShort,
    fix: [
      ...["items", "jobs", "steps", "parts", "targets", "zones", "webhooks", "webHooks", "subscribers"].map((name) =>
        taking(name),
      ),
      taking("options", "options.targets"),
      taking("config", "config.urls"),
      taking("app", "app.hooks.beforeSave"),
      taking("dto", "dto.data.strategies"),
      taking("req", "req.body.plugins"),
      from("await readdir(n)", "plugins"),
      from("await Plugin.find(n)", "plugins"),
      from('(await require("axios").get(n)).data', "plugins"),
      from('await glob("*.js")', "handlers"),
      from("(await db.plugin.findMany({ where: n })).filter(Boolean)", "plugins"),
      from("await this.pluginStore.getAll()", "plugins"),
      from("await (await fetch(n)).json()", "providers"),
      from("ids.map((id) => make(id))", "handlers"),
      from("n.plugins.flatMap((plugin) => plugin.files)"),
      from("[...n.plugins, ...ids]"),
      from("[...n.plugins, ...Array(500)]"),
      `const hooks = []; for (const row of rows) hooks.push(row.hook); ${over("hooks")}`,
      `const locales = ["en"]; export const add = (one) => locales.push(one); ${taking("", "locales")}`,
      `const { providers } = await request.json(); ${over("providers")}`,
      "await readdir(n).then((plugins) => Promise.all(plugins.map((plugin) => get(plugin))));",
      "await Promise.all(rows.map((each) => each.init()));",
      taking("pkg", "pkg.deps"),
      "export async function load(preset) { await get(preset); await Promise.all(preset.presets.map((each) => load(each))); }",
    ],
  });

  describe("under `strict`", () => {
    const strictly = (fragment) => outcomeOf(asModule(fragment), "file.mjs", { options: { strict: true } });
    for (const fragment of probablyShort) it(`fix: ${fragment}`, () => assert.equal(strictly(fragment), "fix"));
    for (const fragment of [from("[1, 2]", "plugins"), over("n.plugins.slice(0, 5)"), from("await list({ take: 5 })")])
      it(`silent: ${fragment}`, () => assert.equal(strictly(fragment), "silent"));
  });

  describeOutcomes("one page of rows", {
    silent: [
      from("await prisma.post.findMany({ where: n, take: 20, skip: n })"),
      from("await Post.find({ n }).sort({ at: -1 }).limit(50).lean().exec()"),
      from('await db.collection("posts").find({}).limit(10).toArray()'),
      from('await knex("posts").where({ n }).limit(25)'),
      from('await repo.createQueryBuilder("p").take(10).getMany()'),
      from("await Post.findAll({ limit: Math.min(n, 100) })"),
      from("await Post.findAll({ limit: n ?? 20 })"),
      from('db.prepare("select * from posts limit 10").all()'),
      from('await redis.zrange("posts", 0, 9)'),
      from("await (await fetch(`/posts?a=${n}&limit=20`)).json()"),
      from("(await s3.send(new ListObjectsV2Command({ MaxKeys: 50 }))).Contents"),
      from('(await api.get("/posts", { params: { per_page: 30 } })).data'),
      from("await sql`select * from posts where a = ${n} limit 10`"),
      `const { rows: all } = await pool.query("SELECT id FROM posts ORDER BY id LIMIT 50 OFFSET $1", [n]); ${over("all")}`,
      `const [all] = await pool.query("SELECT id FROM posts WHERE a = ? LIMIT ?", [n, 20]); ${over("all")}`,
      `const [all, total] = await Promise.all([Post.findAll({ limit: 10 }), Post.count()]); ${over("all")}`,
      `const options = { take: 10 }; ${from("await Post.findMany({ ...options, where: n })")}`,
      `const query = new Query("Post"); query.equalTo("a", n); query.limit(20); ${from("await query.find()")}`,
      `const all = await Post.findAll({ limit: 10 }); track(all); ${over("all")}`,
      `const user = await db.user.findUnique({ where: n, include: { posts: { take: 5 } } }); ${over("user.posts")}`,
      `const page = (size) => Post.findAll({ limit: size }); export { page }; ${taking("", "(await page(10))")}`,
      "await Post.findAll({ limit: 5 }).then((all) => Promise.all(all.map((each) => get(each))));",
    ],
    fix: [
      from("await Post.findAll({ limit: 1000 })"),
      from("await Post.find().limit(0)"),
      from('await redis.zrange("posts", 0, -1)'),
      from("await Post.findAll({ limit: undefined })"),
      from("await Post.findAll({ limit: ids.length })"),
      from("await Post.findAll({ limit: Number(req.query.limit) })"),
      from("await Post.findAll({ limit: n ?? 5000 })"),
      from("await Post.findMany({ include: { tags: { take: 5 } } })"),
      from("await Post.findMany({ where: { limit: 5 } })"),
      from('await User.find({ first: "Ada" })'),
      from("await octokit.paginate(n, { per_page: 100 })"),
      from("await mapAll(ids, (id) => get(id), { limit: 4 })"),
      from("(await Post.findAll({ limit: 10 })).flatMap((post) => post.tags)"),
      from('await db.query("SELECT * FROM posts WHERE a IN (SELECT a FROM b LIMIT 5)")'),
      `const BATCH_SIZE = 10_000; ${from("await Post.findAll({ limit: BATCH_SIZE })")}`,
      `const query = new Query("Post"); if (flag) query.limit(20); ${from("await query.find()")}`,
      `const all = []; while (flag) all.push(...(await Post.findAll({ limit: 10 }))); ${over("all")}`,
      `let all = []; while (flag) all = all.concat(await Post.findAll({ limit: 10 })); ${over("all")}`,
      `export const page = (size = 10) => Post.findAll({ limit: size }); ${taking("", "(await page(10000))")}`,
      `export const page = ({ limit }) => Post.findAll({ limit }); ${taking("", "(await page({}))")}`,
    ],
  });

  const parsed = (schema, parse = "const { all } = Body.parse(n);") =>
    `const Body = ${schema}; ${parse} ${over("all")}`;
  const handler = (list) =>
    `export const route = procedure.input(z.object({ all: ${list} })).use(log).mutation(async ({ input, ctx }) => { const { all } = input; ${over("all")} });`;
  describeOutcomes("a schema's cap", {
    silent: [
      parsed("z.object({ all: z.string().array().min(1).max(50).optional() }).strict()"),
      parsed("z.array(z.string()).length(3)", "const all = await Body.parseAsync(n);"),
      parsed("Base.extend({ all: z.array(Id).max(10) })", "const got = Body.safeParse(n); const { all } = got.data;"),
      parsed("Joi.object({ all: Joi.array().items(Id).max(10) })", "const { value: { all } } = Body.validate(n);"),
      handler("z.array(z.number()).max(25)"),
    ],
    fix: [
      parsed("z.object({ all: z.array(z.string().max(20)) })"),
      parsed("z.object({ all: z.string().max(20).array() })"),
      parsed("z.object({ all: z.array(Id).min(1), other: z.array(Id).max(5) })"),
      parsed("z.object({ all: z.array(Id).max(5000) })"),
      parsed("z.object({ all: z.array(Id).max(5) }).extend({ all: z.array(Id) })"),
      parsed("z.object({ all: z.array(Id).max(5) })", "const { all } = Body.parse(n); all.push(...ids);"),
      handler("z.array(z.number())"),
    ],
  });

  const batches = (call) => `await ${call.replace("CALLBACK", `async (all) => { ${over("all")} }`)};`;
  describeOutcomes("the callback of a batching call", {
    silent: [
      ...["Post.findAllInBatches({ where: n, batchSize: 100 }, CALLBACK)", "scan(n, CALLBACK, { batch: 500 })"],
      ...[
        "processInBatches(ids, 20, CALLBACK)",
        "eachChunk(ids, CALLBACK, { size: n })",
        "batch.process(ids, CALLBACK)",
      ],
    ]
      .map(batches)
      .concat([
        `async function save(all) { ${over("all")} } await Post.each({ chunkSize: 10 }, save);`,
        `for await (const all of pagesOf(n, { pageSize: 50 })) ${over("all")}`,
      ]),
    fix: [
      "Post.each({ where: n }, CALLBACK)",
      "Post.eachInBatches({ batchSize: 10000 }, CALLBACK)",
      "withRetry(3, CALLBACK)",
    ].map(batches),
  });

  describeOutcomes("a list that is made from another", {
    silent: [
      `let all = [1, 2]; if (flag) all = all.filter(Boolean); ${over("all")}`,
      `export const load = (keys) => keys.map(read); ${taking("", "load([1, 2])")}`,
    ],
    fix: [`export const load = (keys) => [...keys, ...more]; ${taking("", "load([1, 2])")}`],
  });

  describe("evidence of growth", () => {
    for (const [setUp, list, remark] of [
      [
        'import { Model } from "sequelize"; class Post extends Model {}',
        "Post.findAll()",
        /`Post.findAll` with no known limit/,
      ],
      [
        'import { Sequelize } from "sequelize"; const db = new Sequelize();',
        "db.query(text)",
        /`db.query` with no known limit/,
      ],
      ['import search from "fast-glob";', "search(pattern)", /come from `search`,/],
      ["const cache = { findAll: () => load() };", "cache.findAll()", /come from `cache.findAll\(\)`,/],
    ]) {
      it(list, () => assert.match(lint(`${setUp} ${asModule(from(`await ${list}`))}`).messages[0].message, remark));
    }
  });

  const lanes = (callback) => `await Promise.all(rows.map(${callback}));`;
  describeOutcomes("a worker pool, whatever its list is called", {
    silent: [
      lanes("async (row) => { while (ids.length) await row.run(ids.shift()); }"),
      lanes("async (row) => { for (let id; (id = ids.pop()); ) await get(row, id); }"),
      `let next = 0; ${lanes("async (row) => { while (next < ids.length) await get(row, ids[next++]); }")}`,
      `let next = 0; ${lanes("async (row) => { while (next < n) { const at = next; next += 1; await get(row, ids[at]); } }")}`,
      `const left = ids.values(); ${lanes("async (row) => { for (const id of left) await get(row, id); }")}`,
      `const drain = async (row, left) => { while (left.length) await get(row, left.pop()); }; ${lanes("(row) => drain(row, ids)")}`,
      `const pump = async (row) => { const id = ids.shift(); if (id) { await get(row, id); return pump(row); } }; ${lanes("pump")}`,
      "const drain = async (row) => { while (ids.length) await get(row, ids.pop()); }; const all = []; for (const row of rows) all.push(drain(row)); await Promise.all(all);",
    ],
    fix: [
      lanes("async (row) => { while (row.parts.length) await get(row.parts.shift()); }"),
      lanes("async (row) => { const left = [...ids]; while (left.length) await get(row, left.shift()); }"),
      lanes("async (row) => { for (const id of ids) await get(row, id); }"),
      `const lazy = (all) => ({ read: () => get(all) }); ${lanes("async (row) => { for await (const id of lazy(row.ids).read()) await get(id); }")}`,
      `const drain = async (left) => { while (left.length) await get(left.pop()); }; ${lanes("(row) => drain(row.parts)")}`,
      `const drain = async (left) => { while (left.length) await get(left.pop()); }; ${lanes("drain")}`,
      lanes(
        "async (row) => { const left = row.ids(); const go = async () => { while (left.length) await get(left.pop()); }; await go(); }",
      ),
    ],
    // No pool, though safety may hold the fix back.
    found: [
      `const lazy = (all) => ({ async drain() { for await (const id of all) await get(id); } }); ${lanes("(row) => lazy(row.ids).drain()")}`,
      `let serial = 0; ${lanes("async (row) => { while (row.isOpen) await get(row, serial++); }")}`,
    ],
  });
});
