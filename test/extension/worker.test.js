import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { applyEdits } from "../../engine/minimal-edits.js";
import { operations, takeUnsaved } from "../../extension/worker/operations.js";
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

describe("the preview's rows", () => {
  function previewOf(text, name = "main.js", options = {}) {
    const source = sourceIn(new Project({ ...MANIFEST, [name]: text }), name, options);
    const { report } = operations.check(source);
    const { base, rows, edits } = operations.previewFix(source, report);
    assert.equal(applyEdits(base, rows), applyEdits(text, edits));
    const safe = report.findings.filter(({ fix }) => fix).map(({ start }) => start);
    assert.deepEqual(rows.flatMap(({ findings }) => findings).sort(), safe.sort());
    return rows.map(({ start, end, text }) => [base.slice(start, end), text]);
  }

  it("show a short call whole, and no import", () => {
    assert.deepEqual(previewOf(`import "a";\nimport "./b.js";\n${SITE}`), [
      ["Promise.all(urls.map((url) => fetch(url)))", "mapLimit(urls, 16, (url) => fetch(url))"],
    ]);
  });

  it("show the head of a long call, and of one inside it", () => {
    const text = `export const load = (sites) =>
  Promise.all(
    sites.map(async (site) => {
      const links = await (await fetch(site, { redirect: "follow", cache: "no-store" })).json();
      return Promise.allSettled(links.map((link) => fetch(link, { redirect: "follow", cache: "no-store" })));
    }),
  );
`;
    const rows = previewOf(text);
    assert.equal(rows.length, 2);
    assert.match(rows[0].join(" => "), /^Promise\.all\(\s*sites\.map\(* => [^]{0,50}mapLimit\(\s*sites,\s+\w+[, (]*$/);
    assert.match(
      rows[1].join(" => "),
      /^Promise\.allSettled\(links\.map\(* => mapSettledLimit\(\s*links,\s+\w+[, (]*$/,
    );
  });

  it("leave out the inline helper", () => {
    assert.deepEqual(previewOf(SITE + SITE.replace("load", "save"), "main.js", { runtime: "inline" }).length, 2);
  });

  it("each name the limiter, and add up to the fix, in every case", () => {
    const fixed = readCases("sites.txt").filter(({ outcome }) => outcome === "fix");
    for (const { name, code } of fixed) {
      const rows = previewOf(code, name);
      assert.ok(rows.length > 0, name);
      for (const [old, text] of rows)
        assert.ok(/map(Settled)?Limit/i.test(text) && !/\bimport /.test(old), `${name}: ${old}`);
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
