import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { PEERS, SOURCES, TOOLS } from "./packages.js";

const specOf = ({ name, version }) => `${name}@${version}`;
const pins = createHash("sha256")
  .update([...TOOLS, ...SOURCES, ...PEERS].map(specOf).join())
  .digest("hex");

/** Outside the checkout, and kept between runs for as long as the pins stay the same. */
export const scratch = path.join(tmpdir(), `headgate-corpus-${pins.slice(0, 8)}`);
export const toolsFolder = path.join(scratch, "tools");
export const peersFolder = path.join(scratch, "peers");

const run = (command, args, cwd) => execFileSync(command, args, { cwd, encoding: "utf8" }).trim();

function installInto(folder, specs) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, "package.json"), '{ "private": true }\n');
  run("npm", ["install", "--prefix", folder, "--ignore-scripts", "--legacy-peer-deps", "--silent", ...specs], folder);
}

export function installCorpus() {
  const finished = path.join(scratch, "installed");
  if (existsSync(finished)) return;
  console.log(`Installing the corpus into ${scratch}`);
  rmSync(scratch, { recursive: true, force: true });
  installInto(toolsFolder, TOOLS.map(specOf));
  installInto(peersFolder, [...PEERS.map(specOf), "eslint@10.17.0", "typescript@6.0.3"]);
  for (const source of SOURCES) {
    const folder = folderOf(source);
    mkdirSync(folder, { recursive: true });
    run("tar", ["-xzf", run("npm", ["pack", "--silent", specOf(source)], folder), "--strip-components=1"], folder);
  }
  writeFileSync(finished, "");
}

function folderOf(pinned) {
  return path.join(
    TOOLS.includes(pinned) ? path.join(toolsFolder, "node_modules") : path.join(scratch, "sources"),
    pinned.name,
  );
}

/** Every source file of the corpus, as `{ package, name, file, text }`. Minified files are left out. */
export function readCorpus() {
  return [...TOOLS, ...SOURCES].flatMap((pinned) => {
    const root = folderOf(pinned);
    return pinned.folders
      .map((folder) => path.join(root, folder))
      .flatMap((start) =>
        statSync(start).isFile()
          ? [start]
          : readdirSync(start, { recursive: true })
              .sort()
              .map((name) => path.join(start, name)),
      )
      .filter((file) => /(?<!\.d|\.min)\.[cm]?[jt]s$/.test(file) && statSync(file).isFile())
      .map((file) => ({
        package: pinned.name,
        name: `${pinned.name}/${path.relative(root, file).replaceAll(path.sep, "/")}`,
        file,
        text: readFileSync(file, "utf8"),
      }))
      .filter(({ text }) => text.length < 300 * text.split("\n").length);
  });
}
