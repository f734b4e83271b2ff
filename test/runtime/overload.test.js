import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { createLimiter, mapLimit } from "../../runtime/index.js";
import { packedProject } from "../support/packed-project.js";
import { range } from "./scheduling.js";

async function fetchAllFromStrictServer(headers) {
  const admitted = [];
  let requests = 0;
  const server = createServer((request, response) => {
    requests++;
    const isAdmitted = performance.now() - (admitted.at(-20) ?? -Infinity) >= 1000;
    if (isAdmitted) admitted.push(performance.now());
    response.writeHead(isAdmitted ? 200 : 429, isAdmitted ? {} : headers).end(request.url);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    const api = createLimiter({ concurrency: 16, backoff: true });
    const replies = await mapLimit(range(120), api, (id) => fetch(`http://127.0.0.1:${server.address().port}/${id}`));
    assert.deepEqual(
      await mapLimit(replies, 16, async (reply) => [reply.status, await reply.text()]),
      range(120).map((id) => [200, `/${id}`]),
    );
    return requests;
  } finally {
    server.close().closeAllConnections();
  }
}

// How long it takes is tested on a fake clock, in control-law.test.js.
describe("backoff against real overload", () => {
  it("gets 120 requests through a server that allows 20 a second, in at most 180", async () => {
    const counts = await Promise.all([{}, { "Retry-After": "1" }].map(fetchAllFromStrictServer));
    assert.ok(Math.max(...counts) <= 180, `${counts} requests`);
  });

  it("reads 3,000 times at a concurrency of 512 with 64 descriptors", function () {
    if (process.platform === "win32") this.skip();
    const program = `
      import { readFile } from "node:fs/promises";
      import { createLimiter, mapSettledLimit } from "headgate";
      for (const backoff of [false, true]) {
        const limit = createLimiter({ concurrency: 512, backoff });
        const reads = await mapSettledLimit(Array(3000).fill("main.js"), limit, (file) => readFile(file));
        console.log([...new Set(reads.map(({ reason }) => reason?.code ?? "read"))].sort().join());
      }`;
    const project = packedProject({ files: { "main.js": program } });
    const output = project.output("sh", ["-c", 'ulimit -n 64 && exec "$0" main.js', process.execPath]);
    assert.equal(output, "EMFILE,read\nread\n");
  });
});
