// The shell commands of the manual, run as a reader would type them.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { environment, packedPackage, Project } from "./packed-project.js";

/** The commands under a heading, as a list of lines for each block. */
export function commandsUnder(heading, page = "docs/guide.md") {
  const text = readFileSync(new URL(`../../${page}`, import.meta.url), "utf8").replaceAll("\r\n", "\n");
  const section = text.split(/^## /m).find((part) => part.startsWith(`${heading}\n`)) ?? "";
  const blocks = Array.from(section.matchAll(/^```sh\n([^]*?)\n```/gm), ([, lines]) => lines.split("\n"));
  assert.ok(blocks.length > 0, `${page} has no commands under "${heading}"`);
  return blocks;
}

/** A project in which npm has installed the packed package, so that `npx` finds it. */
export function npmProject(files, scripts = {}) {
  const project = new Project({
    "package.json": { name: "scratch", private: true, type: "module", scripts },
    ...files,
  });
  project.install(packedPackage().tarball);
  return project;
}

/**
 * Runs a line with 256 descriptors and no registry. It does not block, so the test's own server can answer.
 * Gives `{ status, stdout, stderr }`.
 */
export function runLine(project, line) {
  const env = { ...environment, NO_COLOR: "1", npm_config_offline: "true", npm_config_update_notifier: "false" };
  return new Promise((resolve) => {
    execFile("sh", ["-c", `ulimit -n 256 && ${line}`], { cwd: project.directory, env }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

/** Gives the standard output of a line that must exit with `status`. */
export async function outputOf(project, line, status = 0) {
  const result = await runLine(project, line);
  assert.equal(result.status, status, `${line}\n${result.stdout}${result.stderr}`);
  return result.stdout;
}

/** Runs a trace, which must show `cause` and a row for `place`, and then its fix. Gives what the fix printed. */
export async function traceAndFix(project, [trace, fix], { cause, place }) {
  const { status, stdout, stderr } = await runLine(project, trace);
  assert.match(stderr, cause);
  assert.match(stdout, new RegExp(`^${place}:\\d+ .* can be fixed$`, "m"));
  assert.equal(status, 1);
  return outputOf(project, fix);
}
