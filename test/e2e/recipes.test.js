import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { lint } from "../support/lint.js";
import { packedProject } from "../support/packed-project.js";
import { assertFails, assertPrints, openingExample, recipe, runRecipe } from "../support/recipes.js";

const COUNT = 600;
const numbers = Array.from({ length: COUNT }, (_, index) => index);

describe("the recipes, with 256 descriptors", () => {
  let project;
  let server;

  before(() => {
    project = packedProject();
  });

  afterEach(() => {
    server?.close();
    server?.closeAllConnections();
    server = undefined;
  });

  async function serve(handler) {
    server = createServer(handler).listen({ port: 0, host: "127.0.0.1", backlog: COUNT });
    await once(server, "listening");
    return `http://127.0.0.1:${server.address().port}`;
  }

  /** A program that passes URLs to `name`, and prints how many bodies came back in their place. */
  const requesting = (name, origin, count) => `
    import { ${name} } from "./recipe.js";
    const bodies = await ${name}(Array.from({ length: ${count} }, (_, id) => "${origin}/" + id));
    console.log(bodies.filter((body, id) => body.id === id).length);`;

  async function loadingLargeBodies() {
    const padding = Buffer.alloc(300_000, " ");
    const origin = await serve((request, response) => {
      response.write(`{ "id": ${request.url.slice(1)} }`);
      response.end(padding);
    });
    return requesting("load", origin, COUNT);
  }

  async function assertCures({ before, after }, main, cause, output) {
    assertFails(await runRecipe(project, before, main), cause);
    assertPrints(await runRecipe(project, after, main), output);
    assert.deepEqual(lint(after).messages, [], "the cured code is not reported");
  }

  it("--fix cures the README's opening example", async () => {
    const example = openingExample();
    project.write({ "recipe.js": example.before });
    assert.equal(project.headgate(["--fix", "recipe.js"]).status, 0);
    assert.equal(project.read("recipe.js"), example.after);
    await assertCures(example, await loadingLargeBodies(), /EMFILE/, COUNT);
  });

  it("unread responses, whose cure is what the rule suggests", async () => {
    const { before, after } = recipe("Unread responses");
    const unlimited = before
      .replace(/^import.*\n\n/, "")
      .replace(/mapLimit\(urls, 16, (.*)\);/, "Promise.all(urls.map($1));");
    assert.deepEqual(lint(unlimited).suggested, [after]);
    await assertCures({ before, after }, await loadingLargeBodies(), /EMFILE/, COUNT);
  });

  it("results that stay open", async () => {
    const main = `
      import { sizes } from "./recipe.js";
      console.log((await sizes(Array(${COUNT}).fill("three.txt"))).join(""));`;
    project.write({ "three.txt": "abc" });
    await assertCures(recipe("Results that stay open"), main, /EMFILE/, "3".repeat(COUNT));
  });

  it("results that fill memory", async () => {
    const main = `
      import { pack } from "./recipe.js";
      let count = 0;
      function append() {
        if (count++ % 100 > 0) return;
        // The second collection waits for the first to free its buffers.
        gc(), gc();
        if (process.memoryUsage().arrayBuffers > 20e6) throw new Error("over 20 MB");
      }
      await pack(Array(${COUNT}).fill("large.bin"), { append });
      console.log(count);`;
    project.write({ "large.bin": Buffer.alloc(100_000) });
    await assertCures(recipe("Results that fill memory"), main, /Error: over 20 MB/, COUNT);
  });

  it("status 429", async () => {
    // The pause starts at the first request over the quota, so a slow client meets it too.
    let [quota, reopensAt] = [25, undefined];
    const origin = await serve((request, response) => {
      if (Date.now() >= reopensAt) [quota, reopensAt] = [25, undefined];
      if (quota-- > 0) return response.end(`{ "id": ${request.url.slice(1)} }`);
      reopensAt ??= Date.now() + 200;
      response.writeHead(429).end();
    });
    await assertCures(recipe("Status 429"), requesting("letters", origin, 60), /Error: Over the quota/, 60);
  });

  it("a walk that no budget fits", async () => {
    const { before, after } = recipe("A walk that no budget fits");
    const { messages, output } = lint(before);
    assert.equal(output, before);
    assert.match(messages[0].message, /createLimiter/);

    const names = numbers.map((number) => `graph/${number}.json`);
    const leaf = { imports: ["graph/root.json"], assets: [] };
    project.write(Object.fromEntries(names.map((name) => [name, leaf])));
    project.write({ "graph/root.json": { imports: names.slice(0, 400), assets: names.slice(400) } });
    const main = 'import { collect } from "./recipe.js"; console.log((await collect("graph/root.json")).size);';
    await assertCures({ before, after }, main, /EMFILE/, COUNT + 1);
  });
});
