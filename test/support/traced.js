// Runs `--trace` in a scratch project, with the command from this checkout's dist/.
import assert from "node:assert/strict";
import path from "node:path";
import { root } from "./packed-project.js";

export const BIN = path.join(root, "dist/cli.js");
export const PROBE = path.join(root, "dist/trace.cjs");

export const headgate = (project, args, options) => project.run(process.execPath, [BIN, ...args], options);

/** Gives the report of `--format json`, with the exit code and the standard error. */
export function reportOf(project, args, options) {
  const { status, stdout, stderr } = headgate(project, [...args, "--format", "json"], options);
  assert.ok(stdout, stderr);
  return { ...JSON.parse(stdout), status, stderr };
}

export const traced = (project, command, ...args) => reportOf(project, ["--trace", command, ...args]);

/** A report's findings as "file:line verdict". */
export function rowsOf(project, { findings }) {
  return findings.map(({ file, line, verdict }) => `${path.relative(project.directory, file)}:${line} ${verdict}`);
}

export const withFewDescriptors = (command) => `ulimit -n 128 && ${command}`;
