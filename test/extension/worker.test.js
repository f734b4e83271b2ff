import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { applyEdits } from "../../engine/minimal-edits.js";
import { dependencyEdit } from "../../extension/dependency-edit.js";
import { operations, takeUnsaved } from "../../extension/worker/operations.js";
import { parse } from "../../project/parse/parse.js";
import { readCases, readProjects } from "../cases/read-cases.js";
import { Project } from "../support/packed-project.js";

const SITE = "export const load = (urls) => Promise.all(urls.map((url) => fetch(url)));\n";
const MANIFEST = { "package.json": { type: "module", dependencies: { headgate: "*" } } };

function sourceIn(project, name, options = {}) {
  return { path: project.path(name), text: project.read(name), projectRoot: project.directory, options };
}

describe("the extension's check", () => {
  for (const [why, name, text, files] of [
    [/does not parse at line 2/, "main.js", `${SITE}const = (`],
    [/headgate\.json ignores/, "old/main.js", SITE, { "headgate.json": { ignore: ["old"] } }],
    [/headgate-ignore-file/, "main.js", `// headgate-ignore-file: a script\n${SITE}`],
    [/generated/, "main.js", `// @generated\n${SITE}`],
    [/node_modules/, "node_modules/a/main.js", SITE],
    [/larger than 2 MB/, "main.js", SITE + " ".repeat(2 ** 21)],
  ]) {
    it(`says why it leaves a file out: ${why.source}`, () => {
      assert.match(operations.check(sourceIn(new Project({ [name]: text, ...files }), name)).why, why);
    });
  }

  it("follows a callee's unsaved text, and then its saved text again", () => {
    const main = `import { get } from "./get.js";\n${SITE.replace("fetch", "get")}`;
    const project = new Project({ ...MANIFEST, "main.js": main, "get.js": "export const get = (url) => fetch(url);" });
    const counts = ["export const get = async (url) => url.trim();", undefined].map((text) => {
      takeUnsaved([[project.path("get.js"), text]]);
      return operations.check(sourceIn(project, "main.js")).report.findings.length;
    });
    assert.deepEqual(counts, [0, 1]);
  });
});

describe("the extension's scan", () => {
  it("honours files.exclude", () => {
    const names = ["a.js", "a.ts", "b.js", "gen/c.ts", "src/gen/d.ts", "src/e.ts", "src/old/f.ts", "top/g.ts"];
    const project = new Project(Object.fromEntries(names.map((name) => [name, SITE])));
    const excludes = {
      "**/*.js": { when: "$(basename).ts" },
      "**/gen": true,
      "src/old/": true,
      top: false,
      old: true,
      "": true,
    };
    assert.deepEqual(
      operations.filesToScan(project.directory, excludes),
      ["a.ts", "b.js", "src/e.ts", "top/g.ts"].map((name) => project.path(name)),
    );
  });

  it("names the files that it cannot check, and goes on", () => {
    const files = {
      "binary.js": Buffer.from([0, 1, 2, 3]),
      "half.js": `${SITE}const = (`,
      "wrong/main.js": SITE,
      "utf16.js": Buffer.from(`\uFEFF${SITE}`, "utf16le"),
    };
    const project = new Project({ ...files, "wrong/headgate.json": { concurency: 2 } });
    const batches = [...Object.keys(files), "deleted.js"].map((name) =>
      operations.checkFiles([project.path(name)], { projectRoot: project.directory, options: {} }),
    );
    assert.match(
      batches.flatMap(({ skipped }) => skipped.map(({ why }) => why)).join("\n"),
      /^.*binary.*\n.*not parse.*\n.*"concurency".*$/,
    );
    assert.deepEqual(
      batches.flatMap(({ found }) => found.map(({ text }) => text)),
      [SITE],
    );
  });
});

describe("a fault in the options", () => {
  function faultsIn(config, options) {
    const project = new Project({ ...MANIFEST, "headgate.json": config, "main.js": SITE });
    const { fault, report } = operations.check(sourceIn(project, "main.js", options));
    const places = fault.config?.faults.map(({ start, end }) => fault.config.text.slice(start, end));
    return { places, rewrites: report?.findings.map(({ rewrite }) => rewrite) };
  }

  it("is placed at each wrong key, or where the JSON breaks", () => {
    const config = '\uFEFF// "limit"\n{ "limit": 3, "strict": true, "concurrency": { "query": 0 } }';
    assert.deepEqual(faultsIn(config).places, ['"limit": 3', '"concurrency": { "query": 0 }']);
    assert.deepEqual(faultsIn('{ "strict": true "ignore": [] }').places, ['"ignore"']);
    assert.deepEqual(faultsIn("[]").places, [""]);
  });

  it("leaves the problems but no fix where it is the runtime, and is in the file only if that set it", () => {
    assert.deepEqual(faultsIn({ runtime: "inlin" }), { places: ['"runtime": "inlin"'], rewrites: [undefined] });
    assert.deepEqual(faultsIn({}, { runtime: "inlin" }), { places: undefined, rewrites: [undefined] });
  });
});

describe("the question whether to add the package", () => {
  function provisionOf(files, preference, options) {
    const source = sourceIn(new Project({ "main.js": SITE, ...files }), "main.js", options);
    return operations.provisionFor(source, operations.check(source).report, preference);
  }
  const BARE = { "package.json": { name: "app", type: "module" } };

  it("comes up only where a package would gain a copy that nobody chose", () => {
    assert.equal(provisionOf(BARE, "ask").isUndecided, true);
    const { copy } = provisionOf(BARE, "copy").delivery;
    for (const [files, options] of [
      [MANIFEST],
      [{}],
      [BARE, { runtime: "inline" }],
      [{ ...BARE, "headgate.js": copy.text }],
    ]) {
      assert.equal(provisionOf(files, "ask", options).isUndecided, undefined);
      assert.equal(provisionOf(files, "package", options).dependency, undefined);
    }
  });

  it("adds a dependency in order, and in the layout of the file", () => {
    const added = (text) => applyEdits(text, [dependencyEdit(text, "file:a")]);
    const written = (value, indent) => `${JSON.stringify(value, null, indent)}\n`.replaceAll("\n", "\r\n");
    for (const indent of ["\t", 2, 4]) {
      assert.equal(
        added(written({ dependencies: { express: "1", zod: "1" } }, indent)),
        written({ dependencies: { express: "1", headgate: "file:a", zod: "1" } }, indent),
      );
      assert.equal(
        added(written({ name: "a" }, indent)),
        written({ name: "a", dependencies: { headgate: "file:a" } }, indent),
      );
    }
    assert.equal(dependencyEdit('{ "name": ', "file:a"), undefined);
  });
});

describe("the preview's rows", () => {
  function rowsOf(text, name = "main.js", options = {}) {
    const source = sourceIn(new Project({ ...MANIFEST, [name]: text }), name, options);
    const { report } = operations.check(source);
    const { rows } = operations.previewFix(source, report, "ask");
    assert.deepEqual(
      rows.map(({ at }) => at),
      report.findings.filter(({ fix }) => fix).map(({ start }) => start),
    );
    for (const { edit } of rows) assert.equal(parse(applyEdits(text, [edit]), source.path).error, undefined, name);
    return rows.map(({ edit }) => [text.slice(edit.start, edit.end), edit.text]);
  }

  for (const options of [{}, { runtime: "inline" }]) {
    it(`show the call, and not how the limiter gets there: ${JSON.stringify(options)}`, () => {
      const rows = rowsOf(`import "a";\nimport "./b.js";\n${SITE}`, "main.js", options);
      assert.deepEqual(rows, [
        ["Promise.all(urls.map((url) => fetch(url)))", "mapLimit(urls, 16, (url) => fetch(url))"],
      ]);
    });
  }

  it("each rewrite one call, also where it is inside another", () => {
    const rows = rowsOf(`export const load = (sites) =>
  Promise.all(
    sites.map(async (site) => {
      const links = await (await fetch(site)).json();
      return Promise.allSettled(links.map((link) => fetch(link)));
    }),
  );
`);
    assert.deepEqual(
      rows.map(([, text]) => text.match(/map\w*Limit/g)),
      [["mapLimit"], ["mapSettledLimit"]],
    );
  });

  it("each name the limiter and no import, in every case", () => {
    const fixed = ["sites.txt", "programs.txt"].flatMap(readCases).filter(({ outcome }) => outcome === "fix");
    for (const { name, code } of fixed) {
      const rows = rowsOf(code, name);
      assert.ok(rows.length > 0, name);
      for (const [, text] of rows)
        assert.ok(/map(Settled)?Limit/i.test(text) && !/"headgate"|headgateRuntime/.test(text), `${name}: ${text}`);
    }
  });
});

describe("the link beside a problem", () => {
  it("names a heading of the manual, in every case", () => {
    const anchorOf = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .trim()
        .replaceAll(" ", "-");
    const sites = readCases("sites.txt").map(({ name, code }) => ({ files: { [name]: code }, sources: [name] }));
    const links = [...sites, ...["safety.txt", "field.txt", "projects.txt"].flatMap(readProjects)].flatMap(
      ({ files, sources }) => {
        const project = new Project(files);
        return sources.flatMap((name) =>
          operations.check(sourceIn(project, name)).report.findings.map(({ help }) => help),
        );
      },
    );
    const broken = [...new Set(links)].filter((link) => {
      const [page, section] = link.split("#");
      const headings = readFileSync(new URL(`../../docs/${page}`, import.meta.url), "utf8").match(/^#+ .*/gm);
      return section && !headings.map(anchorOf).includes(section);
    });
    assert.deepEqual(broken, []);
  });
});

describe("an ESLint config that names the rule", () => {
  const CONFIG = `import headgate from "headgate/eslint-plugin";
export default [{ rules: {
  // "headgate/no-unbounded-promise-all": ["error", { concurrency: 1 }],
  "headgate/no-unbounded-promise-all": ["error", {
    concurrency: 4, // per host
    maxItems: 2 * LIMIT,
    limiters: ['paced', "queued"],
    "strict": true }],
} }];
`;
  const found = (files) => {
    const project = new Project(files);
    const config = operations.eslintConfigAlone(project.path("src/main.js"));
    return config && path.relative(project.directory, config);
  };

  it("is found above a file that has no headgate.json", () => {
    const rules = { "headgate/no-floating-fan-out": "warn" };
    assert.equal(found({ "eslint.config.mts": CONFIG }), "eslint.config.mts");
    assert.equal(found({ ".eslintrc.json": { rules } }), ".eslintrc.json");
    assert.equal(found({ "package.json": { eslintConfig: { rules } } }), "package.json");
    assert.equal(found({ "eslint.config.js": CONFIG, "src/headgate.json": {} }), undefined);
    assert.equal(found({ "eslint.config.js": "export default [];", ...MANIFEST }), undefined);
  });

  it("gives the new headgate.json the options that it spells out", () => {
    const project = new Project({ "eslint.config.js": CONFIG });
    operations.createConfig(project.path("eslint.config.js"));
    assert.deepEqual(JSON.parse(project.read("headgate.json")), {
      concurrency: 4,
      limiters: ["paced", "queued"],
      strict: true,
    });
  });
});
