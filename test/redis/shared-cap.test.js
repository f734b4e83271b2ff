import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import Redis from "ioredis";

const EXAMPLE = fileURLToPath(new URL("../../examples/redis/fetch-all.js", import.meta.url));
const SHARED_CAP = 4;

async function listen(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { port: server.address().port, close: promisify(server.close.bind(server)) };
}

async function startRedis() {
  const { port, close } = await listen();
  await close();
  const child = spawn("redis-server", ["--bind", "127.0.0.1", "--port", port, "--save", ""], { cwd: tmpdir() });
  await new Promise((resolve, reject) => {
    let output = "";
    child.stdout.on("data", (chunk) => (output += chunk).includes("Ready to accept connections") && resolve());
    child.on("error", (cause) => reject(new Error("Install redis-server to run this test.", { cause })));
    child.on("exit", () => reject(new Error(`redis-server did not start:\n${output}`)));
  });
  return { child, url: `redis://127.0.0.1:${port}` };
}

describe("the Redis example", () => {
  let redis;
  let site;
  before(async () => (redis = await startRedis()));
  afterEach(() => site?.close());
  after(() => redis?.child.kill());

  const toUrl = (path) => `http://127.0.0.1:${site.port}/${path}`;
  const run = (paths) => promisify(execFile)(process.execPath, [EXAMPLE, redis.url, ...paths.map(toUrl)]);

  it("keeps three processes under one cap", async () => {
    let [inFlight, peak] = [0, 0];
    let onFull;
    // One process alone cannot fill the cap. The first requests are held until it is full, and long enough after
    // that for any excess to arrive.
    const full = new Promise((resolve) => (onFull = resolve)).then(() => sleep(500));
    site = await listen(async (request, response) => {
      peak = Math.max(peak, ++inFlight);
      if (inFlight === SHARED_CAP) onFull();
      await full;
      await sleep(10);
      inFlight--;
      response.end("body");
    });
    const outputs = await Promise.all(["a", "b", "c"].map((name) => run(Array(20).fill(name))));
    assert.deepEqual(
      outputs.map(({ stdout }) => stdout.match(/^200 .* 4 bytes$/gm).length),
      [20, 20, 20],
    );
    assert.equal(peak, SHARED_CAP);
  });

  it("gives every slot back when a request fails", async () => {
    const client = new Redis(redis.url);
    let keysWhileRunning;
    site = await listen(async (request, response) => {
      if (request.url !== "/broken") return response.end(await sleep(100, "body"));
      keysWhileRunning = await client.dbsize();
      return response.destroy();
    });
    try {
      await assert.rejects(run(["slow", "broken", "slow", "slow"]), /fetch failed/);
      assert.deepEqual([keysWhileRunning, await client.dbsize()], [1, 0]);
    } finally {
      client.disconnect();
    }
  });
});
