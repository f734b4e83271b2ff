// With arguments, runs the bin where the user ran npm. With none, shows the fix on a scratch copy of an example.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { root } from "./build/project-root.js";

const PROGRAM = "find-duplicates.js";
const FILE_COUNT = 3000;
const OPEN_FILE_LIMIT = 256;
const bin = path.join(root, "dist", "cli.js");

function setUp(project) {
  const inProject = (...names) => path.join(project, ...names);
  writeFileSync(inProject("package.json"), JSON.stringify({ type: "module", dependencies: { headgate: "*" } }));
  mkdirSync(inProject("node_modules"));
  symlinkSync(root, inProject("node_modules", "headgate"), "junction");
  for (const name of [PROGRAM, `${PROGRAM}.orig`]) copyFileSync(path.join(root, "examples", PROGRAM), inProject(name));
  mkdirSync(inProject("notes"));
  for (let index = 0; index < FILE_COUNT; index++) {
    // The last three repeat the first three.
    writeFileSync(inProject("notes", `${index}.txt`), `Note ${index % (FILE_COUNT - 3)}\n`);
  }
}

function demonstrate(project) {
  /** Shows a shell command and what it prints, and stops the tour if it does not end as the heading says. */
  function step(heading, command, expectedStatus, onlyLines = /^/) {
    console.log(`\n${heading}\n\n$ ${command}`);
    const script = `node() { "$NODE" "$@"; }; headgate() { node "$BIN" "$@"; }; ${command}`;
    const env = { ...process.env, NODE: process.execPath, BIN: bin };
    const { error, status, stdout, stderr } = spawnSync("sh", ["-c", script], { cwd: project, env, encoding: "utf8" });
    if (error) throw new Error(`The tour needs a POSIX shell (${error.message}). \`npm start -- PATH\` does not.`);
    const lines = (stdout + stderr).trim().split("\n");
    const shown = lines.filter((line) => onlyLines.test(line));
    if (status !== expectedStatus || shown.length === 0) {
      throw new Error(`${lines.join("\n")}\nThat is not what this step should do (exit code ${status}).`);
    }
    console.log(shown.join("\n"));
  }

  const runProgram = `ulimit -n ${OPEN_FILE_LIMIT} && node ${PROGRAM} notes`;
  step(`1. A copy of examples/${PROGRAM} opens ${FILE_COUNT} files at once, and fails.`, runProgram, 1, /EMFILE:/);
  step("2. Headgate reports the cause.", `headgate ${PROGRAM}`, 1);
  step("3. It fixes the program.", `headgate --fix ${PROGRAM}`, 0);
  step("4. This is all that changed.", `diff -u ${PROGRAM}.orig ${PROGRAM}`, 1);
  step("5. The program passes under the same limit.", runProgram, 0);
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
