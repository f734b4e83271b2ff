import assert from "node:assert/strict";
import { checkRuntime } from "../../project/runtime-option.js";
import { Project } from "../support/packed-project.js";

const LIMITER = "export function mapLimit() {}";

describe("a runtime", () => {
  let project;
  before(() => {
    project = new Project({
      "package.json": {
        workspaces: ["packages/*"],
        imports: { "#limit": "./src/limit.ts" },
        dependencies: { "p-map": "7", listed: "1" },
      },
      "tsconfig.json": { compilerOptions: { paths: { "@app/*": ["./src/*"] } } },
      "vite.config.js": `export default { resolve: { alias: { shared: "/src", made: process.env.MADE } } };`,
      "src/limit.ts": LIMITER,
      "src/other.ts": "export const other = 1;",
      "packages/limit/package.json": { name: "@acme/limit" },
      "packages/limit/index.js": `export * from "headgate";`,
      "node_modules/wrapper/package.json": { exports: "./main.js" },
      "node_modules/wrapper/main.js": LIMITER,
      "node_modules/async/index.js": LIMITER,
      "node_modules/left-pad/index.js": "module.exports = () => {};",
    });
  });

  const verdicts = {
    fine: [
      "headgate",
      "npm:headgate",
      "inline",
      "./src/limit.ts",
      "./src/limit.js",
      "./src/limit",
      "#limit",
      "@app/limit",
      "@acme/limit",
      "shared/limit",
      "wrapper",
    ],
    doubtful: ["@/limit", "~/limit", "$lib/limit", "made/limit", "Utilities/limit", "listed"],
    wrong: [
      "inlin",
      "Inline",
      "headgat",
      "headgate/queue",
      "p-map",
      "async",
      "left-pad",
      "node:fs",
      "src/limit",
      "./src",
      "./src/none.ts",
      "./src/other.ts",
      "@app/other",
    ],
  };
  for (const [kind, runtimes] of Object.entries(verdicts)) {
    it(`is ${kind} where it should be`, () => {
      assert.deepEqual(
        runtimes.filter((runtime) => checkRuntime(runtime, project.path("main.ts")).kind !== kind),
        [],
      );
    });
  }
});
