import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import Ajv from "ajv";
import { packedProject } from "../support/packed-project.js";
import { commitAll } from "../support/repository.js";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";

const require = createRequire(import.meta.url);
const ODD_NAME = "src/50% a,b: #ü\n::error::.js";
const ESLINT_CONFIG = `import headgate from "headgate/eslint-plugin";\nexport default [headgate.configs.recommended];`;

function sarifFaults(log) {
  const ajv = new Ajv({ schemaId: "auto", format: "full", allErrors: true });
  ajv.addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"));
  ajv.validate(require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"), log);
  return ajv.errors ?? [];
}

describe("the bin's formats", () => {
  let project;
  const inSource = (...args) => project.headgate(args, { cwd: project.path("src") });
  before(() => {
    const files = {
      ".gitignore": "node_modules\n",
      "eslint.config.js": ESLINT_CONFIG,
      "src/a.js": `\uFEFF${UNBOUNDED}`,
      "src/broken.js": `${UNBOUNDED}const = ;\n`,
      "src/clean.js": "export {};\n",
      "src/quoted.js": `import { get } from "catalog";\nawait Promise.all(get[0](1 % 2, {}).map((id) => get(id)));\n`,
      "src/warned.js": `/* eslint headgate/no-unbounded-promise-all: warn */\n${UNBOUNDED}`,
      [ODD_NAME]: UNBOUNDED,
    };
    project = commitAll(packedProject({ files, link: ["eslint"] }));
  });

  it("json is what ESLint prints, with a risk", () => {
    const args = ["--format", "json", "src/a.js", "src/clean.js", "src/warned.js"];
    const ours = project.headgate(args);
    const theirs = JSON.parse(project.run(process.execPath, ["node_modules/eslint/bin/eslint.js", ...args]).stdout);
    // ESLint's `source` has lost its byte-order mark.
    const withoutMark = (results) => results.map((it) => ({ ...it, source: it.source?.replace("\uFEFF", "") }));
    assert.deepEqual([ours.status, ours.stderr], [1, ""]);
    for (const message of theirs.flatMap(({ messages }) => messages)) message.risk = "medium";
    assert.deepEqual(withoutMark(JSON.parse(ours.stdout)), withoutMark(theirs));
  });

  it("sarif fits its schema, with paths from the top of the repository", () => {
    const { status, stdout } = inSource("--format", "sarif");
    const log = JSON.parse(stdout);
    assert.deepEqual([status, sarifFaults(log)], [1, []]);
    assert.notDeepEqual(sarifFaults({ ...log, runs: [{ ...log.runs[0], results: [{ level: "warn" }] }] }), []);

    const [{ results, tool, invocations, originalUriBaseIds }] = log.runs;
    const places = results.map(({ level, locations: [{ physicalLocation }] }) => {
      const { artifactLocation, region } = physicalLocation;
      const file = fileURLToPath(new URL(artifactLocation.uri, originalUriBaseIds[artifactLocation.uriBaseId].uri));
      return [file, region.startLine, region.startColumn, level];
    });
    assert.deepEqual(places, [
      [project.path(ODD_NAME), 4, 10, "error"],
      [project.path("src/a.js"), 4, 10, "error"],
      [project.path("src/quoted.js"), 2, 7, "error"],
      [project.path("src/warned.js"), 5, 10, "warning"],
    ]);
    assert.equal(results[1].locations[0].physicalLocation.artifactLocation.uri, "src/a.js");
    assert.equal(tool.driver.rules[results[0].ruleIndex].id, results[0].ruleId);
    assert.ok(results[2].message.text.includes("get\\[0\\](1 % 2, {{}})"), results[2].message.text);
    assert.match(invocations[0].toolExecutionNotifications[0].message.text, /^Parsing error/);
  });

  it("json and sarif are valid with no file to check", () => {
    assert.equal(project.headgate(["--format", "json", "package.json"]).stdout, "[]\n");
    assert.deepEqual(sarifFaults(JSON.parse(project.headgate(["--format", "sarif", "--since", "HEAD"]).stdout)), []);
  });

  it("github gives one annotation to a line, whatever the names", () => {
    const lines = inSource("--format", "github").stdout.trimEnd().split("\n");
    assert.deepEqual(
      lines.map((line) => /^::(\w+) file=([^,:]+),line=(\d+),/.exec(line)?.slice(1).join(" ") ?? line),
      [
        "error src/50%25 a%2Cb%3A #ü%0A%3A%3Aerror%3A%3A.js 4",
        "error src/a.js 4",
        "error src/broken.js 6",
        "error src/quoted.js 2",
        "warning src/warned.js 5",
        "Checked 6 files: 3 unbounded calls, 1 warning, 1 file left alone.",
      ],
    );
    assert.match(lines[3], /1 %25 2/);
  });

  it("stylish keeps a name on its line", () => {
    assert.doesNotMatch(inSource().stdout, /^::/m);
  });
});

describe("--diff", () => {
  it("prints only a patch, which applies from any folder of the repository", () => {
    const project = commitAll(packedProject({ files: { ".gitignore": "node_modules\n", "src/a.js": UNBOUNDED } }));
    const cwd = project.path("src");
    const { status, stdout, stderr } = project.headgate(["--diff"], { cwd });
    assert.deepEqual([status, project.read("src/a.js")], [1, UNBOUNDED]);
    assert.equal(stderr, "Checked 1 file: would fix 1 call in 1 file, 0 unbounded calls left.\n");

    project.output("git", ["apply", "--check"], { input: stdout });
    project.output("git", ["apply"], { input: stdout, cwd });
    assert.equal(project.read("src/a.js"), FIXED);
    const again = project.headgate(["--diff"]);
    assert.deepEqual([again.status, again.stdout], [0, ""]);
  });
});
