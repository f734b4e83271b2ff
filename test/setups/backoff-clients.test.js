// Real clients, with their own retries off, against a server on loopback.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { pathToFileURL } from "node:url";
import { backoffRecipe } from "../support/backoff-recipes.js";
import { installedProject } from "./installed-project.js";

const PACKAGES = [
  "@aws-sdk/client-dynamodb@3.1189.0",
  "@octokit/core@7.0.8",
  "axios@1.22.0",
  "got@14.6.6",
  "ky@1.14.3",
  "node-fetch@3.3.2",
  "openai@6.49.0",
  "superagent@10.4.2",
  "undici@6.29.2",
];

const PROGRAM = `
import { DynamoDBClient, ListTablesCommand } from "@aws-sdk/client-dynamodb";
import { Octokit } from "@octokit/core";
import axios from "axios";
import got from "got";
import ky from "ky";
import nodeFetch from "node-fetch";
import OpenAI from "openai";
import superagent from "superagent";
import { request } from "undici";
export { createLimiter } from "headgate";
${backoffRecipe("fetch")}
const aws = { region: "us-east-1", defaultsMode: "standard", maxAttempts: 1, credentials: { accessKeyId: "a", secretAccessKey: "b" } };
export const clients = {
  fetch: (url) => fetch(url),
  "the recipe for fetch": getJson,
  "node-fetch": (url) => nodeFetch(url),
  undici: (url) => request(url),
  axios: (url) => axios.get(url, { proxy: false }),
  "axios, returning": (url) => axios.get(url, { proxy: false, validateStatus: null }),
  got: (url) => got(url, { retry: { limit: 0 } }),
  "got, returning": (url) => got(url, { retry: { limit: 0 }, throwHttpErrors: false }),
  ky: (url) => ky(url, { retry: 0, timeout: false }),
  superagent: (url) => superagent.get(url),
  "superagent, returning": (url) => superagent.get(url).ok(() => true),
  AWS: (endpoint) => new DynamoDBClient({ ...aws, endpoint }).send(new ListTablesCommand()),
  Octokit: (baseUrl) => new Octokit({ baseUrl }).request("GET /user"),
  "Octokit's GraphQL": (baseUrl) => new Octokit({ baseUrl }).graphql("{ viewer { login } }"),
  OpenAI: (baseURL) => new OpenAI({ baseURL, apiKey: "a", maxRetries: 0 }).models.retrieve("a"),
};`;

describe("backoff with real clients", () => {
  let createLimiter, clients;
  before(async () => {
    process.env.AWS_EC2_METADATA_DISABLED = "true";
    const project = installedProject(PACKAGES);
    project.write({ "clients.js": PROGRAM });
    ({ createLimiter, clients } = await import(pathToFileURL(project.path("clients.js"))));
  });

  /** The server gives this answer once, and then 200. Gives the times at which it was asked. */
  async function requestsOf(client, status, headers = {}, body = {}) {
    const times = [];
    const server = createServer((request, response) => {
      const answer = times.push(Date.now()) === 1 ? { status, headers, body } : { status: 200, body: { data: {} } };
      response.writeHead(answer.status, { "content-type": "application/json", ...answer.headers });
      response.end(JSON.stringify(answer.body));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const limit = createLimiter({ concurrency: 1, backoff: true });
    try {
      await limit(() => clients[client](`http://127.0.0.1:${server.address().port}`));
    } catch (error) {
      if (times.length !== 1) throw error;
    } finally {
      server.close().closeAllConnections();
    }
    return times;
  }

  const triesOf = async (...args) => (await requestsOf(...args)).length;

  async function assertWaits(least, ...args) {
    const times = await requestsOf(...args);
    assert.ok(times.length === 2 && times[1] - times[0] >= least - 5, `${args[0]} asked at ${times}`);
  }

  it("retries a 429 or a 503 after its Retry-After, and no 403 or 500, in every client", () =>
    Promise.all(
      Object.keys(clients).map(async (client) => {
        for (const status of [429, 503]) await assertWaits(1000, client, status, { "retry-after": "1" });
        for (const status of [403, 500]) assert.equal(await triesOf(client, status), 1, client);
      }),
    ));

  it("retries AWS's throttling, and no other 400", async () => {
    const triesFor = (name) => triesOf("AWS", 400, {}, { __type: `com.amazonaws.dynamodb.v20120810#${name}` });
    const throttling = ["ThrottlingException", "ProvisionedThroughputExceededException", "RequestLimitExceeded"];
    assert.deepEqual(await Promise.all([...throttling, "ValidationException"].map(triesFor)), [2, 2, 2, 1]);
  });

  it("retries GitHub's limits when they end", async () => {
    const spent = () => ({ "x-ratelimit-remaining": "0", "x-ratelimit-reset": Math.ceil(Date.now() / 1000) });
    const secondary = { message: "You have exceeded a secondary rate limit." };
    for (const client of ["Octokit", "fetch"]) {
      await assertWaits(1000, client, 403, { "retry-after": "1" }, secondary);
      const headers = spent();
      const [, second] = await requestsOf(client, 403, headers);
      assert.ok(second >= headers["x-ratelimit-reset"] * 1000);
      assert.equal(await triesOf(client, 403, { ...spent(), "x-ratelimit-remaining": "4999" }), 1);
    }
    assert.equal(await triesOf("Octokit's GraphQL", 200, spent(), { errors: [{ type: "RATE_LIMITED" }] }), 2);
    assert.equal(await triesOf("Octokit's GraphQL", 200, {}, { errors: [{ type: "NOT_FOUND" }] }), 1);
  });

  it("obeys OpenAI's retry-after-ms, and does not retry insufficient_quota", async () => {
    await assertWaits(800, "OpenAI", 429, { "retry-after-ms": "800" }, { error: { code: "rate_limit_exceeded" } });
    const body = { error: { type: "insufficient_quota", code: "insufficient_quota" } };
    for (const client of ["OpenAI", "axios", "superagent"])
      assert.equal(await triesOf(client, 429, {}, body), 1, client);
    assert.equal(await triesOf("OpenAI", 429, { "x-should-retry": "false" }), 1);
  });
});
