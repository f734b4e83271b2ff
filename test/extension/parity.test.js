import assert from "node:assert/strict";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import plugin from "../../eslint-plugin/index.js";
import { deliveryFor, planFix } from "../../engine/delivery/plan-fix.js";
import { check } from "../../engine/engine.js";
import { applyEdits } from "../../engine/minimal-edits.js";
import { rewritesFor, withoutBackticks } from "../../extension/offers.js";
import { readCases } from "../cases/read-cases.js";
import { packedProject } from "../support/packed-project.js";
import { offsetIn, Tsserver } from "./support/tsserver.js";

const RULE = "headgate/no-unbounded-promise-all";
const site = (name) => `export const ${name} = (ids) => Promise.all(ids.map((id) => get(id)));`;

// Each holds two sites, and the number of them that its comments leave reported.
const COMMENTED = [
  [1, `// eslint-disable-next-line ${RULE}\n${site("a")}\n${site("b")}`],
  [1, `// eslint-disable-next-line no-undef, ${RULE} -- a short list\n${site("a")}\n${site("b")}`],
  [1, `${site("a")} // eslint-disable-line\n${site("b")}`],
  [1, `/* eslint-disable ${RULE} */\n${site("a")}\n/* eslint-enable ${RULE} */\n${site("b")}`],
  [0, `/* eslint-disable */\n${site("a")}\n${site("b")}`],
  [0, `/* eslint ${RULE}: "off" */\n${site("a")}\n${site("b")}`],
  [2, `/* eslint ${RULE}: ["warn", { "concurrency": 3 }] */\n${site("a")}\n${site("b")}`],
  [2, `// eslint-disable ${RULE}\n${site("a")}\n${site("b")}`],
  [2, `/* eslint react/jsx-key: 2, semi: 2 */\n// eslint-disable-next-line other/rule\n${site("a")}\n${site("b")}`],
  [2, `/* eslint-env node */\n/* eslint what: [ */\n${site("a")}\n${site("b")}`],
  [2, `// 🌊\r\n${site("a")}\r\n${site("b")}\r\n`],
];

const CASES = [
  ...["sites", "programs"].flatMap((set) =>
    readCases(`${set}.txt`).map((it) => ({ ...it, name: `${set}/${it.name}` })),
  ),
  ...COMMENTED.map(([count, code], index) => ({ name: `comments/${index}.mjs`, code, count })),
];

describe("ESLint, the extension and the plugin", () => {
  let project, tsserver;

  before(async () => {
    const compilerOptions = { allowJs: true, strict: true, module: "nodenext", target: "es2022", lib: ["es2022"] };
    const files = Object.fromEntries(CASES.map(({ name, code }) => [name, code]));
    files["tsconfig.json"] = { compilerOptions: { ...compilerOptions, plugins: [{ name: "headgate/ts-plugin" }] } };
    project = packedProject({ files });
    tsserver = new Tsserver(project);
  });
  after(() => tsserver.stop());

  function askEslint({ name, code }, languageOptions) {
    const config = [{ files: ["**/*.*"], languageOptions }, plugin.configs.recommended].flat();
    config.push({ linterOptions: { reportUnusedDisableDirectives: "off" } });
    const linter = new Linter({ cwd: project.directory });
    const messages = linter
      .verify(code, config, project.path(name))
      .filter(({ ruleId }) => ruleId?.startsWith("headgate/"));
    const applied = (fix) => fix && code.slice(0, fix.range[0]) + fix.text + code.slice(fix.range[1]);
    return {
      findings: messages.map(({ line, column, endLine, endColumn, message, fix, suggestions }) => ({
        start: offsetIn(code, { line, offset: column }),
        end: offsetIn(code, { line: endLine, offset: endColumn }),
        message: withoutBackticks(message),
        limit: applied(fix),
        review: applied(suggestions?.[0]?.fix),
      })),
      fixAll: linter.verifyAndFix(code, config, project.path(name)).output,
    };
  }

  function askExtension({ name, code }) {
    const source = { path: project.path(name), text: code, projectRoot: project.directory, options: {} };
    const report = check(source);
    const applied = (request) => applyEdits(code, planFix(source, request, deliveryFor(source, report)));
    return {
      findings: report.findings.map((finding) => {
        const { start, end, message } = finding;
        const rewritten = (kind) => {
          const offer = rewritesFor(finding).find(({ request }) => request.kind === kind);
          return offer && applied(offer.request);
        };
        return {
          start,
          end,
          message: withoutBackticks(message),
          limit: rewritten("limit"),
          review: rewritten("review"),
        };
      }),
      fixAll: applied({ kind: "all" }),
    };
  }

  async function askPlugin({ name, code }) {
    await tsserver.open(name);
    const findings = [];
    for (const diagnostic of await tsserver.findings(name)) {
      const fixes = await tsserver.fixes(name, diagnostic);
      const rewritten = (kind) => fixes.find(({ fixName }) => fixName === `headgate.${kind}`)?.output;
      const [start, end] = [offsetIn(code, diagnostic.start), offsetIn(code, diagnostic.end)];
      findings.push({ start, end, message: diagnostic.text, limit: rewritten("limit"), review: rewritten("review") });
    }
    return { findings, fixAll: await tsserver.fixAll(name) };
  }

  for (const testCase of CASES) {
    it(`agree on ${testCase.name}`, async () => {
      // Each is held against ESLint with what it has itself: the extension no types, and the plugin the project's.
      const isTypeScript = /\.[cm]?tsx?$/.test(testCase.name);
      const untyped = askEslint(
        testCase,
        isTypeScript ? { parser } : { parserOptions: { ecmaFeatures: { jsx: true } } },
      );
      assert.deepEqual(askExtension(testCase), untyped);

      const parserOptions = {
        project: true,
        tsconfigRootDir: project.directory,
        disallowAutomaticSingleRunInference: true,
      };
      assert.deepEqual(await askPlugin(testCase), askEslint(testCase, { parser, parserOptions }));

      if (testCase.count === undefined) return;
      assert.equal(untyped.findings.length, testCase.count);
      assert.equal(untyped.fixAll.split("mapLimit(").length - 1, testCase.count);
    });
  }
});
