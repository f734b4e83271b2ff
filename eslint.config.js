import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** What each folder may import, besides itself. */
const BELOW = {
  cli: ["engine", "eslint-plugin", "rewrite", "analysis", "project"],
  extension: ["engine", "eslint-plugin", "rewrite", "analysis", "project"],
  engine: ["eslint-plugin", "rewrite", "analysis", "project"],
  "eslint-plugin": ["rewrite", "analysis", "project"],
  rewrite: ["analysis", "project"],
  analysis: ["project"],
  project: [],
};
const FOLDERS = [...Object.keys(BELOW), "runtime", "scripts", "bench", "test"];

/** The folders of `analysis/`, lowest first. The files at its top are above them all. */
const ANALYSIS_LAYERS = [
  "syntax",
  "guesses",
  "summaries",
  "packages",
  "fan-out",
  "work",
  "nesting",
  "size",
  "safety",
  "deferral",
  "cures",
  "sites",
];

const DISK = {
  regex: "^(node:)?(fs|child_process)(/|$)",
  message: "Only project/ touches the disk.",
};
const PEERS = {
  regex: "^(eslint|typescript|@typescript-eslint/(parser|typescript-estree|utils))(/|$)",
  allowTypeImports: true,
  message: "Headgate runs without ESLint and TypeScript. Import only their types.",
};

function upward(folder) {
  const forbidden = FOLDERS.filter((other) => other !== folder && !BELOW[folder].includes(other));
  return { regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: "Imports point down: see docs/architecture.md." };
}

/** For the files that lie `depth` folders below `analysis/`. */
function upwardInAnalysis(layer, depth) {
  const allowed = ANALYSIS_LAYERS.slice(0, ANALYSIS_LAYERS.indexOf(layer) + 1);
  return {
    regex: `^(\\.\\./){${depth}}(?!(\\.\\.|${allowed.join("|")})/)`,
    message: "Imports point down, also within analysis/: see docs/architecture.md.",
  };
}

const forbidImports = (folder, ...patterns) => ({
  files: [`${folder}/**`],
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

export default defineConfig(
  globalIgnores(["dist", "**/*.generated.ts", "test/release-1/**/fixtures"]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.{ts,cts,mts}"], extends: [typescript.configs.recommended] },
  { files: ["test/**"], languageOptions: { globals: globals.mocha } },
  forbidImports("runtime", {
    regex: `^[^.]|^(\\.\\./)+(${FOLDERS.join("|")})/`,
    message: "The runtime imports nothing outside itself.",
  }),
  forbidImports("runtime/trace", {
    regex: "^(?!node:|\\./)",
    message: "The probe imports only its own files and Node's modules.",
  }),
  Object.keys(BELOW).map((folder) =>
    forbidImports(folder, upward(folder), PEERS, ...(folder === "project" ? [] : [DISK])),
  ),
  ANALYSIS_LAYERS.flatMap((layer) =>
    [layer, `${layer}/*`].map((folder, index) => ({
      ...forbidImports(folder, upward("analysis"), upwardInAnalysis(layer, index + 1), PEERS, DISK),
      files: [`analysis/${folder}/*.ts`],
    })),
  ),
  // The build binds `typescript` here to the copy that tsserver passes in.
  forbidImports("extension/ts-plugin", upward("extension"), DISK),
);
