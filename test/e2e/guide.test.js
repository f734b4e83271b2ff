import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { commandsUnder, npmProject, outputOf, runLine, traceAndFix } from "../support/guide.js";
import { recipe } from "../support/recipes.js";
import { commitAll, git } from "../support/repository.js";

describe("the guide", function () {
  this.timeout(180_000);

  describe("for EMFILE", () => {
    const BUILD = `import { readFile } from "node:fs/promises";
const { layouts, pages } = JSON.parse(await readFile("site.json", "utf8"));
await Promise.all(layouts.map((name) => readFile(name)));
const texts = await Promise.all(pages.map((name) => readFile(name)));
console.log(\`Built \${texts.length} pages.\`);
`;
    const site = { layouts: ["page.md"], pages: Array(1000).fill("page.md") };
    const [commands] = commandsUnder("My program dies of EMFILE");

    it("leads from the crash to the cure", async () => {
      const files = { "build.js": BUILD, "site.json": site, "page.md": "# Page" };
      const project = npmProject(files, { build: "node build.js" });

      await traceAndFix(project, commands, { cause: /EMFILE/, place: "build.js:4" });
      assert.match(project.read("build.js"), /Promise\.all\(layouts[^]*mapLimit\(pages, 16,/);
      assert.match(await outputOf(project, commands[2]), /Built 1000 pages/);
    });

    it("has the same commands as the README", () => {
      assert.deepEqual(commandsUnder("When a program crashes", "README.md"), [commands]);
    });
  });

  describe("for 429s", () => {
    const COUNT = 60;
    const { before, after } = recipe("Status 429");
    const unlimited = before
      .replace(/^import.*\n\n/, "")
      .replace(/mapLimit\(urls, 16, (.*)\);/, "Promise.all(urls.map($1));");
    let server;

    afterEach(() => {
      server?.close();
      server?.closeAllConnections();
    });

    /** Follows the guide against a server. Gives the project, what the fix printed, and the last command. */
    async function followGuide(handler, beforeLastCommand = () => {}) {
      server = createServer(handler).listen(0, "127.0.0.1");
      await once(server, "listening");
      const project = npmProject({
        "letters.js": unlimited,
        "download.js": `import { letters } from "./letters.js";
          const urls = Array.from({ length: ${COUNT} }, (_, id) => "http://127.0.0.1:${server.address().port}/" + id);
          console.log((await letters(urls)).length);`,
      });
      const [commands] = commandsUnder("I get 429s");
      const advice = await traceAndFix(project, commands, { cause: /Over the quota/, place: "letters.js:7" });
      assert.equal(project.read("letters.js"), before);
      beforeLastCommand();
      return { project, advice, download: commands[2] };
    }

    it("cures a server that limits the open requests", async () => {
      // The unlimited runs get no answer but a refusal, so they exceed the limit however slow the machine is.
      let [open, answers] = [0, false];
      const handler = (request, response) => {
        if (open >= 16) return response.writeHead(429).end();
        open++;
        const release = () => open--;
        if (!answers) return response.on("close", release);
        setTimeout(() => (release(), response.end("{}")), 10);
      };
      const { project, download } = await followGuide(handler, () => (answers = true));
      assert.equal(await outputOf(project, download), `${COUNT}\n`);
    });

    it("leads on to the recipe where the server limits the rate", async () => {
      // The pause starts at the first request over the quota, so a slow client meets it too.
      let [quota, reopensAt] = [25, undefined];
      const { project, advice, download } = await followGuide((request, response) => {
        if (Date.now() >= reopensAt) [quota, reopensAt] = [25, undefined];
        if (quota-- > 0) return response.end("{}");
        reopensAt ??= Date.now() + 200;
        response.writeHead(429).end();
      });
      assert.match(advice, /createLimiter\s+with\s+backoff/);
      assert.match((await runLine(project, download)).stderr, /Over the quota/);

      project.write({ "letters.js": after });
      assert.equal(await outputOf(project, download), `${COUNT}\n`);
    });
  });

  it("gates an old repository on new calls, and then fixes the old ones of high risk", async () => {
    const [adopt, [check], catchUp] = commandsUnder("I want this in CI on an old repository");
    const links = "export const check = (urls) => Promise.all(urls.map(async (url) => (await fetch(url)).text()));\n";
    const files = {
      ".gitignore": "node_modules\n",
      "src/links.js": links,
      "src/pages.js": `import { readdir, readFile } from "node:fs/promises";
        export async function readAll(folder) {
          const names = await readdir(folder);
          return Promise.all(names.map((name) => readFile(folder + "/" + name, "utf8")));
        }\n`,
      "test.js": `import assert from "node:assert/strict";
        import { readAll } from "./src/pages.js";
        assert.equal((await readAll("src")).length, 2);`,
    };
    const project = commitAll(npmProject(files, { test: "node test.js" }));
    const settings = { "user.name": "test", "user.email": "test@example.com", "commit.gpgSign": "false" };
    for (const setting of Object.entries(settings)) git(project, "config", ...setting);
    const baselined = () => JSON.parse(project.read("headgate-baseline.json")).calls.map(({ file }) => file);
    await outputOf(project, check, 1);

    for (const line of adopt) await outputOf(project, line);
    assert.deepEqual(baselined(), ["src/links.js", "src/pages.js"]);
    assert.equal(git(project, "status", "--porcelain"), "");
    await outputOf(project, check);

    project.write({ "new.js": links });
    const report = await outputOf(project, check, 1);
    assert.match(report, /new\.js/);
    assert.doesNotMatch(report, /links\.js|pages\.js/);
    project.write({ "new.js": "" });

    for (const line of catchUp) await outputOf(project, line);
    assert.match(project.read("src/pages.js"), /mapLimit\(names, 16,/);
    assert.deepEqual(baselined(), ["src/links.js"]);
    await outputOf(project, check);
  });
});
