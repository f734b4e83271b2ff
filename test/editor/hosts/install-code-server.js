import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

const CODE_SERVER = "code-server@4.139.1";
const NODE_PACKAGE = `node-${process.platform}-${process.arch}`;

export const cacheFolder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "headgate");

/** Installs the real VS Code that the `code-server` package holds, once. At 1.2 GB it is no dev dependency. */
export function installCodeServer() {
  const root = join(cacheFolder, CODE_SERVER.replace("@", "-"));
  const nodeHome = join(root, "node_modules", NODE_PACKAGE);
  const vscode = join(root, "node_modules/code-server/lib/vscode");
  const doneMarker = join(root, "installed");

  if (!existsSync(doneMarker)) {
    console.log(`Installing ${CODE_SERVER} into ${root}. This takes a few minutes, once.`);
    rmSync(root, { recursive: true, force: true });
    mkdirSync(root, { recursive: true });
    writeFileSync(join(root, "package.json"), "{}");
    const install = ["install", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
    npm(root, [...install, "--save-exact", CODE_SERVER, `${NODE_PACKAGE}@24.24.0`, "playwright-core@1.66.1"]);

    const underItsNode = { PATH: join(nodeHome, "bin") + delimiter + process.env.PATH, npm_config_nodedir: nodeHome };
    npm(vscode, install, underItsNode);
    npm(join(vscode, "extensions"), install, underItsNode);
    npm(vscode, ["rebuild", "@vscode/spdlog", "@vscode/native-watchdog"], underItsNode);
    writeFileSync(doneMarker, "");
  }
  return { root, node: join(nodeHome, "bin/node"), entry: join(root, "node_modules/code-server/out/node/entry.js") };
}

function npm(cwd, args, env) {
  execFileSync("npm", [...args, "--loglevel=error"], { cwd, env: { ...process.env, ...env }, stdio: "inherit" });
}
