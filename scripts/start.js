// With arguments, runs the bin where the user ran npm. With none, shows a trace and its fix on a scratch copy of an example.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { root } from "./build/project-root.js";

const PROGRAM = "build-site.js";
const LAYOUTS = ["article", "gallery", "index"];
const PAGE_COUNT = 3000;
const OPEN_FILE_LIMIT = 256;
const bin = path.join(root, "dist", "cli.js");

function setUp(project) {
  const inProject = (...names) => path.join(project, ...names);
  writeFileSync(inProject("package.json"), JSON.stringify({ type: "module", dependencies: { headgate: "*" } }));
  mkdirSync(inProject("node_modules"));
  symlinkSync(root, inProject("node_modules", "headgate"), "junction");
  for (const name of [PROGRAM, `${PROGRAM}.orig`]) copyFileSync(path.join(root, "examples", PROGRAM), inProject(name));
  for (const folder of ["layouts", "pages"]) mkdirSync(inProject(folder));
  for (const name of LAYOUTS) writeFileSync(inProject("layouts", name), `<main class="${name}">{{body}}</main>\n`);
  for (let index = 0; index < PAGE_COUNT; index++) {
    writeFileSync(inProject("pages", `${index}.txt`), `${LAYOUTS[index % LAYOUTS.length]}\nPage ${index}`);
  }
}

function demonstrate(project) {
  /** Shows a shell command and what it prints, and stops the tour if it does not end as the heading says. */
  function step(heading, command, expectedStatus, onlyLines = /^/) {
    console.log(`\n${heading}\n\n$ ${command}`);
    const script = `headgate() { node "$BIN" "$@"; }; ${command}`;
    const PATH = [path.dirname(process.execPath), process.env.PATH].join(path.delimiter);
    const env = { ...process.env, PATH, BIN: bin };
    const { error, status, stdout, stderr } = spawnSync("sh", ["-c", script], { cwd: project, env, encoding: "utf8" });
    if (error) throw new Error(`The tour needs a POSIX shell (${error.message}). \`npm start -- PATH\` does not.`);
    const lines = (stdout + stderr).trim().split("\n");
    const shown = lines.filter((line) => onlyLines.test(line));
    if (status !== expectedStatus || shown.length === 0) {
      throw new Error(`${lines.join("\n")}\nThat is not what this step should do (exit code ${status}).`);
    }
    console.log(shown.join("\n"));
  }

  const runProgram = `ulimit -n ${OPEN_FILE_LIMIT} && node ${PROGRAM}`;
  const trace = `headgate --trace "${runProgram}"`;
  step(`1. A copy of examples/${PROGRAM} fails on ${PAGE_COUNT} pages.`, runProgram, 1, /EMFILE:/);
  step("2. Two of its calls read alike.", `grep -n Promise.all ${PROGRAM}`, 0);
  step("3. A trace tells which of them got wide.", `${trace} 2>/dev/null`, 1);
  step("4. Headgate fixes that one.", `${trace} --fix 2>/dev/null`, 0);
  step("5. This is all that changed.", `diff -u ${PROGRAM}.orig ${PROGRAM}`, 1);
  step("6. The program passes under the same limit.", runProgram, 0);
  console.log("\nNow try your own code: npm start -- PATH [--fix]");
}

const args = process.argv.slice(2);
if (args.length > 0) {
  const cwd = process.env.INIT_CWD ?? process.cwd();
  process.exitCode = spawnSync(process.execPath, [bin, ...args], { cwd, stdio: "inherit" }).status ?? 2;
} else {
  const project = realpathSync(mkdtempSync(path.join(tmpdir(), "headgate-")));
  try {
    setUp(project);
    demonstrate(project);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  } finally {
    rmSync(project, { recursive: true, force: true });
  }
}
