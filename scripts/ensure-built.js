// Runs before anything is installed, so it imports no package.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { isBuildCurrent } from "./build/fingerprint.js";
import { root } from "./build/project-root.js";

const packagesIn = (lockFile) => JSON.parse(readFileSync(path.join(root, lockFile), "utf8")).packages;

function isInstallCurrent() {
  const npmRecord = "node_modules/.package-lock.json";
  if (!existsSync(path.join(root, npmRecord))) return false;
  const installed = packagesIn(npmRecord);
  return Object.entries(packagesIn("package-lock.json")).every(([folder, { version, optional }]) => {
    if (folder === "" || optional) return true;
    return installed[folder]?.version === version && existsSync(path.join(root, folder));
  });
}

function runOrExit(command) {
  // Standard output belongs to the command that runs after this script.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", process.stderr, process.stderr] });
  if (status === 0) return;
  console.error(`\`${command}\` failed.`);
  process.exit(status ?? 1);
}

if (!isInstallCurrent()) {
  console.error("Installing the development dependencies...");
  runOrExit("npm ci --include=dev --no-audit --no-fund");
}
if (!isBuildCurrent()) {
  console.error("Building...");
  runOrExit("node scripts/build.js");
}
