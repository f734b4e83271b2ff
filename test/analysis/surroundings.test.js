import { describeOutcomes, each } from "./outcomes.js";

describe("what a limit would break around a call", () => {
  const numbering = (list) => `Promise.all(${list}.map((item) => put(item, n++)))`;
  const run = `const run = (group) => ${numbering("group")};`;
  const limiter = 'const { mapLimit } = await import("headgate");';
  describeOutcomes(
    "a call that runs several times at once",
    {
      report: [
        `${limiter} await mapLimit(rows, 16, (group) => ${numbering("group")});`,
        `${limiter} ${run} await mapLimit(rows, budget, run);`,
        `${limiter} ${run} await mapLimit(rows.map((group) => () => run(group)), 16, (task) => task());`,
        `${run} const tasks = []; for (const group of rows) tasks.push(() => run(group)); await mapSettledLimit(tasks, 4, (task) => task());`,
        `import { mapLimit as each } from "headgate"; let n = 0; export const f = (rows) => each(rows, 4, (group) => ${numbering("group")});`,
        `${run} const outer = (group) => retry(() => run(group)); rows.forEach(outer);`,
        `${run} for (const group of rows) run(group).then(log);`,
        `${run} await Promise.all([run(ids), run(rows)]);`,
        "rows.forEach((group) => { flag = group.table; return Promise.all(group.ids.map((id) => put(flag, id))); });",
      ],
      fix: [
        `${run} for (const group of rows) await run(group);`,
        `${run} for (const group of rows) { const running = run(group); log(); await running; }`,
        `${run} for (const group of rows) await retry(() => run(group));`,
        `${limiter} await mapLimit(rows, 16, (group) => { let n = 0; return retry(() => ${numbering("group")}); });`,
        `${limiter} await mapLimit(rows, 16, (group) => { flag[group.id] = 1; return Promise.all(group.ids.map((id) => put(flag[group.id], id))); });`,
      ],
    },
    { because: /several times at once/ },
  );

  const save = "const save = () => Promise.all(ids.map((id) => put(flag, id)));";
  describeOutcomes(
    "a caller that waits later",
    {
      report: [
        `${save} const saving = save(); flag = 1; await saving;`,
        `${save} const saving = save(); if (n) await saving; flag = 1;`,
      ],
      fix: [
        `${save} const saving = save(); await saving; flag = 1;`,
        `${save} const saving = save(); await Promise.all([saving, get()]); flag = 1;`,
      ],
    },
    { because: /caller goes on/ },
  );

  const onDrop = (body) => `export async function onDrop(event, kinds) { ${body} }`;
  const over = (list, task = "upload(item)") => `await Promise.all(${list}.map((item) => ${task}));`;
  describeOutcomes(
    "the data of a drop or a paste",
    {
      report: [
        onDrop(over("[...event.dataTransfer.items]")),
        onDrop(over("Array.prototype.slice.call(event.dataTransfer.items)")),
        `const itemsOf = (event) => [...event.dataTransfer.items]; ${onDrop(over("itemsOf(event).filter(isImage)"))}`,
        onDrop(`const { items } = event.clipboardData; ${over("Array.from(items).filter(isImage)")}`),
        `export async function onDrop({ dataTransfer: { items } }) { ${over("[...items]")} }`,
        onDrop(over("kinds", "put(event.clipboardData.getData(item))")),
        onDrop(over("kinds", "put(item, event.currentTarget.value)")),
        onDrop(`const data = event.dataTransfer; ${over("kinds", "put(item, data)")}`),
        onDrop(`const read = (kind) => event.dataTransfer.getData(kind); ${over("kinds", "put(read(item))")}`),
        `async function all(data) { ${over("[...data.items]")} } ${onDrop("await all(event.dataTransfer);")}`,
        `export async function all(data: DataTransfer) { ${over("[...data.items]")} }`,
        `export async function all(items: DataTransferItem[]) { ${over("items")} }`,
        `const send = (item) => upload(item.webkitGetAsEntry()); export async function all(items) { ${over("items", "send(item)")} }`,
        onDrop(
          "const all = []; for (const item of event.dataTransfer.items) all.push(upload(item)); await Promise.all(all);",
        ),
      ],
      fix: [
        onDrop(over("[...event.dataTransfer.files]")),
        onDrop(`const { files } = event.dataTransfer; ${over("Array.from(files)", "upload(item, item.name)")}`),
        onDrop(`const files = [...event.dataTransfer.items].map((item) => item.getAsFile()); ${over("files")}`),
        onDrop(`const form = event.currentTarget; ${over("kinds", "put(item, form.value)")}`),
        onDrop(`const text = event.clipboardData.getData("text"); ${over("kinds", "put(item, text)")}`),
        onDrop(`const [first] = event.dataTransfer.files; ${over("kinds", "put(item, first)")}`),
        onDrop(`const file = event.dataTransfer.items[0].getAsFile(); ${over("kinds", "put(item, file)")}`),
        onDrop(over("event.cart.items")),
        `export async function all(files: File[]) { ${over("files")} }`,
      ],
    },
    { name: "file.mts", because: /only during its event/ },
  );

  const within = (body, call = "prisma.$transaction", options = "") =>
    `await ${call}(async (tx) => { ${body} }${options});`;
  const indexedDb = (opening, body) => `const tx = ${opening}; ${each(`async (id) => { ${body} }`)}`;
  const requests = each("(id) => fetch(id).then(read)");
  describeOutcomes(
    "a transaction with a time limit",
    {
      report: [
        within(requests),
        within(each("(id) => mailer.send(id).then(() => tx.file.delete({ id }))")),
        within(each("async (id) => { await tx.file.delete({ id }); return storage.remove(id); }")),
        within(each("(id) => storage.remove(id)")),
        within(each("(id) => prisma.log.create({ id })")),
        within(each("async (id) => { await storage.remove(id); await tx.file.delete({ id }); }")),
        `const remove = async (tx, id) => { await fetch(id); await tx.file.delete({ id }); }; ${within(each("(id) => remove(tx, id)"))}`,
        `async function purge() { ${requests} } ${within("await purge();")}`,
        `const atomically = (work) => prisma.$transaction((tx) => work(tx)); ${within(requests, "atomically")}`,
        indexedDb('db.transaction("notes", "readwrite")', "tx.store.put(id); await fetch(id);"),
        indexedDb('opened.objectStore("notes")', "tx.put(id); await upload(id);"),
        within(requests, "db.transaction", ", { timeout: 900 }"),
        `import { MongoClient } from "mongodb"; const session = new MongoClient().startSession(); export async function f(ids) { ${within(requests, "session.withTransaction")} }`,
        `export async function f(tx: Prisma.TransactionClient, ids: string[]) { ${requests} }`,
      ],
      fix: [
        within(each("(id) => tx.file.delete({ id })")),
        within(each("async (id) => { const row = await tx.file.delete({ id }); return present(row); }")),
        within(each("(id) => removeRow(tx, id)")),
        within(`const { file } = tx; ${each("(id) => file.delete({ id }).then((row) => present(row))")}`),
        `async function purge(client) { ${each("(id) => client.file.delete({ id })")} } ${within("await purge(tx);")}`,
        within(requests, "db.transaction"),
        indexedDb('db.transaction("notes", "readwrite")', "await tx.store.put(id);"),
        `${within("await tx.file.deleteMany();")} ${requests}`,
        within(`emitter.on("done", async () => { ${requests} });`),
      ],
    },
    { name: "file.mts", because: /transaction with a time limit/ },
  );

  const trpc = (links, call = "api.post.archive.mutate(id)") =>
    `import { createTRPCClient, httpBatchLink, httpBatchStreamLink, httpLink, splitLink } from "@trpc/client";
    const batch = httpBatchLink({ url }); const api = createTRPCClient({ links: ${links} });
    export async function f(ids) { ${each(`(id) => ${call}`)} }`;
  const apollo = (link) =>
    `import { ApolloClient, HttpLink } from "@apollo/client"; import { BatchHttpLink } from "@apollo/client/link/batch-http";
    const api = new ApolloClient({ link: new ${link}() }); export async function f(ids) { ${each("(id) => api.query({ id })")} }`;
  const orpc = (plugins) =>
    `import { createORPCClient } from "@orpc/client"; import { RPCLink } from "@orpc/client/fetch"; import { BatchLinkPlugin } from "@orpc/client/plugins";
    const api = createORPCClient(new RPCLink({ plugins: ${plugins} })); export async function f(ids) { ${each("(id) => api.post.find(id)")} }`;
  const ethers = (provider) =>
    `import { ethers } from "ethers"; const node = new ethers.${provider}(); export async function f(ids) { ${each("(id) => node.getBlock(id)")} }`;
  describeOutcomes(
    "a client that batches by its links",
    {
      report: [
        trpc("[batch]"),
        trpc("[httpBatchStreamLink({ url })]", "api.post.byId.query(id, { signal })"),
        trpc("[splitLink({ condition, true: httpLink({ url }), false: batch })]"),
        trpc("linksFromElsewhere"),
        each("(id) => trpc.post.byId.query(id, { signal })"),
        `import { createTRPCReact } from "@trpc/react-query"; const api = createTRPCReact();
        export async function f(ids) { const utils = api.useUtils(); ${each("(id) => utils.post.byId.fetch(id)")} }`,
        apollo("BatchHttpLink"),
        orpc("[new BatchLinkPlugin()]"),
        ethers("JsonRpcProvider"),
      ],
      fix: [
        trpc("[httpLink({ url })]"),
        apollo("HttpLink"),
        orpc("[]"),
        ethers("providers.JsonRpcProvider"),
        each("(id) => api.post.query(id)"),
      ],
    },
    { because: /batched by tick/ },
  );

  const stored = "const all = Promise.allSettled(ids.map((id) => put(id, rows.table)));";
  describeOutcomes(
    "a result that is stored",
    {
      report: [
        `${stored} close(); await all;`,
        `${stored} await Promise.all([close(), all]);`,
        `${stored} await Promise.all([all, rows.close()]);`,
        `${stored} if (flag) await all;`,
        `${stored} flag && (await all);`,
        `${stored} flag?.(await all);`,
        `${stored} while (flag) await all;`,
        `${stored} await Promise.race([all, flag]);`,
        `${stored} return { all };`,
        `${stored} return () => all;`,
        `try { ${stored} return all; } finally { close(); }`,
        "const all = Promise.all(ids.map((id) => put(JSON.parse(id)))); await all.catch(log);",
      ],
      fix: [
        `${stored} await all;`,
        `${stored} const [saved] = await Promise.all([all, flag]);`,
        `${stored} return all.then(log);`,
      ],
    },
    { because: /before the result arrives|another handler/ },
  );

  const opening = (fill) =>
    `const open = async () => { if (rows.link) return; ${fill} await rows.link; rows.level++; }; ${each("async (id) => { if (rows.level > 1) return; await open(); await get(id); }")}`;
  describeOutcomes("set-up that chooses a branch", {
    report: [
      opening("if (n) rows.link = dial(); else log();"),
      opening("if (n) rows.link = dial(); else if (flag) rows.link = call();"),
    ],
    fix: [opening("if (n) rows.link = dial(); else rows.link = call();")],
  });

  const method = (name, task) => `export class Hub { ${name}() { return Promise.all(this.all.map(${task})); } }`;
  describeOutcomes(
    "tasks that stop their items",
    {
      report: [
        method("shutDown", "(queue) => queue.stop()"),
        method("reload", "(worker) => worker.terminate()"),
        method("close", "(server) => server.close()"),
        method("onModuleDestroy", "async ({ pool }) => { await flush(pool); await pool.end(); }"),
        method("[Symbol.asyncDispose]", "(socket) => closeSocket(socket)"),
        method("[Symbol.asyncDispose]", "(socket) => socket[Symbol.asyncDispose]()"),
        method("close", "(socket) => socket.unsubscribe()"),
        `const halt = (job) => job.stop(); ${each("halt")}`,
        `process.on("SIGTERM", async () => { ${each("(socket) => socket.close()")} });`,
        `async function release() { ${each("(socket) => socket.close()")} } process.once("SIGINT", () => release());`,
        `export async function shutdown(docker) { const ids = await docker.list(); ${each("(box) => box.stop()")} }`,
        `const workers = new Map(); export async function stopAll(ids) { ${each("(id) => workers.get(id).stop()")} }`,
      ],
      fix: [
        each("(row) => row.destroy()"),
        method("closeTickets", "(ticket) => ticket.close()"),
        method("shutDown", "(queue) => queue.save()"),
        method("shutDown", "async (name) => { const file = await open(name); await file.close(); }"),
        each("async (page) => { await page.print(); await page.dispose(); }"),
        each("(id) => api.stop(id)"),
        `export async function destroy(post) { const ids = await post.getComments(); ${each("(row) => row.destroy()")} }`,
        `export async function prune(docker) { const ids = await docker.list(); ${each("(box) => box.stop()")} }`,
      ],
    },
    { because: /tells each item to stop/, options: { strict: true } },
  );
});
