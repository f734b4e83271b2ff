// Runs the original and the fixed tools on the same files, and compares all that they print and write.
import { spawnSync } from "node:child_process";
import { cpSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { root } from "../build/project-root.js";
import { scratch, toolsFolder } from "./install.js";
import { modules, site, untidyCode, workspace } from "./job-inputs.js";
import { fix } from "./lint-file.js";

const npm = (...args) => [
  "npm/bin/npm-cli.js",
  ...args,
  "--offline",
  "--no-audit",
  "--no-fund",
  "--loglevel=error",
  "--cache=../npm-cache",
];

const JOBS = {
  rollup: {
    files: {
      ...modules,
      "build.mjs": `const { rollup } = await import(process.env.TOOLS + "/rollup/dist/es/rollup.js");
const bundle = await rollup({ input: ["src/main.js", "src/part7.js"], onwarn() {} });
await bundle.write({ dir: "out", sourcemap: true });`,
    },
    commands: [["./build.mjs"]],
  },
  vite: { files: site, commands: [["vite/bin/vite.js", "build", "--logLevel=error", "--sourcemap", "--manifest"]] },
  eslint: { files: untidyCode, commands: [["eslint/bin/eslint.js", "--fix", "--format=json", "src"]] },
  npm: {
    files: workspace,
    commands: [
      npm("pack", "--workspaces"),
      npm("install", "--prefix=app", "--json"),
      npm("ci", "--prefix=app", "--json"),
      npm("ls", "--prefix=app", "--json"),
      npm("uninstall", "--prefix=app", "--json", "part3"),
    ],
  },
};

function write(file, text) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** Always in one folder, because the tools print paths. */
function runJob(name, tools) {
  const { files, commands } = JOBS[name];
  const cwd = path.join(scratch, "job", "project");
  rmSync(path.dirname(cwd), { recursive: true, force: true });
  for (const [file, text] of Object.entries(files)) write(path.join(cwd, file), text);
  const TOOLS = path.join(tools, "node_modules");
  const env = { PATH: process.env.PATH, HOME: path.dirname(cwd), NO_COLOR: "1", NO_UPDATE_NOTIFIER: "1", TOOLS };
  const printed = commands.map(([script, ...args]) => {
    const program = script.startsWith("./") ? script : path.join(TOOLS, script);
    const { status, stdout, stderr } = spawnSync(process.execPath, [program, ...args], {
      cwd,
      env,
      encoding: "utf8",
      timeout: 120_000,
    });
    if (status !== 0)
      throw new Error(`${name} in ${tools} ${status === null ? "hung" : `exited with ${status}`}:\n${stderr}`);
    return stdout;
  });
  const written = readdirSync(cwd, { recursive: true })
    .sort()
    .map((file) => {
      const full = path.join(cwd, file);
      return [file, lstatSync(full).isFile() ? readFileSync(full, "base64") : ""];
    });
  return JSON.stringify({ printed, written });
}

function fixedTools(sources, concurrency) {
  const copy = path.join(scratch, "fixed-tools");
  rmSync(copy, { recursive: true, force: true });
  cpSync(toolsFolder, copy, { recursive: true, verbatimSymlinks: true });
  for (const name of ["package.json", "dist"])
    cpSync(path.join(root, name), path.join(copy, "node_modules/headgate", name), { recursive: true });
  for (const source of sources)
    writeFileSync(path.join(copy, path.relative(toolsFolder, source.file)), fix(source, { concurrency }));
  return copy;
}

/** `sources` are the tools' files that the fix changes. Gives a row for each tool. */
export function compareJobs(sources) {
  const names = Object.keys(JOBS);
  const expected = names.map((name) => runJob(name, toolsFolder));
  const rows = names.map((tool) => ({ tool }));
  for (const concurrency of [16, 1]) {
    const tools = fixedTools(sources, concurrency);
    for (const [index, name] of names.entries()) {
      rows[index][`output at ${concurrency}`] = runJob(name, tools) === expected[index] ? "same" : "DIFFERENT";
    }
  }
  return rows;
}
