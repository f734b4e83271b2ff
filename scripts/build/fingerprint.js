import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { root } from "./project-root.js";

// `dist` is among them so that a missing or edited output counts as stale too.
const WATCHED = [
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  "runtime",
  "analysis",
  "rewrite",
  "eslint-plugin",
  "project",
  "engine",
  "cli",
  "extension",
  "scripts",
  "dist",
];
const recordFile = path.join(root, "node_modules", ".cache", "headgate-build");

function filesAt(location) {
  if (!existsSync(location)) return [];
  if (!statSync(location).isDirectory()) return [location];
  return readdirSync(location)
    .sort()
    .flatMap((name) => filesAt(path.join(location, name)));
}

function fingerprint() {
  const hash = createHash("sha256");
  for (const file of WATCHED.flatMap((name) => filesAt(path.join(root, name)))) {
    hash.update(`${path.relative(root, file)}\0`).update(readFileSync(file));
  }
  return hash.digest("hex");
}

export function recordBuild() {
  mkdirSync(path.dirname(recordFile), { recursive: true });
  writeFileSync(recordFile, fingerprint());
}

export function isBuildCurrent() {
  return existsSync(recordFile) && readFileSync(recordFile, "utf8") === fingerprint();
}
