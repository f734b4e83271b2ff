import { dirname, join } from "node:path";
import { load } from "js-yaml";
import picomatch from "picomatch";
import { entriesIn, isFile, readText, realPath, remembered, unlessFailing } from "./disk.js";
import { globMatcher } from "./globs.js";
import { asObject, asStrings, readJsonObject } from "./json-file.js";
import { installedFolder, packageIn, packagesAbove, type Package } from "./packages.js";
import { enclosingFolders, isInstalledFile, portablePath } from "./paths.js";

const ROOT_MARKERS = ["package.json", "pnpm-workspace.yaml"];
const MAX_GLOBSTAR_DEPTH = 6;

function memberPatterns(root: string): string[] {
  const { workspaces } = packageIn(root)?.manifest ?? {};
  const pnpm = unlessFailing(() => load(readText(join(root, "pnpm-workspace.yaml")) ?? ""));
  const lerna = readJsonObject(join(root, "lerna.json"));
  return [workspaces, ...[workspaces, pnpm, lerna].map((settings) => asObject(settings).packages)]
    .flatMap(asStrings)
    .map((pattern) => pattern.replace(/^(!?)\.\//, "$1").replace(/\/+$/, ""));
}

function foldersBelow(folder: string, depth: number): string[] {
  if (depth === 0) return [folder];
  const inner = entriesIn(folder).filter((entry) => entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name));
  return [folder, ...inner.flatMap(({ name }) => foldersBelow(join(folder, name), depth - 1))];
}

function foldersMatching(pattern: string, root: string): string[] {
  const { base, glob } = picomatch.scan(pattern);
  if (!glob) return [join(root, pattern)];
  const matches = globMatcher([pattern]);
  const depth = glob.includes("**") ? MAX_GLOBSTAR_DEPTH : glob.split("/").length;
  return foldersBelow(join(root, base), depth).filter((folder) => matches(portablePath(root, folder) || "."));
}

/** By name. Of two with one name, the shallower wins: the other is usually a test's fixture. */
const membersOf = remembered((root): Map<string, Package> => {
  const patterns = memberPatterns(root).filter((pattern) => /^!?[^!]/.test(pattern));
  const isExcluded = globMatcher(patterns.filter((it) => it.startsWith("!")).map((pattern) => pattern.slice(1)));
  const members = patterns
    .filter((pattern) => !pattern.startsWith("!"))
    .flatMap((pattern) => foldersMatching(pattern, root))
    .filter((folder) => !isExcluded(portablePath(root, folder)))
    .sort((one, other) => other.length - one.length)
    .flatMap((folder) => packageIn(folder) ?? []);
  return new Map(members.map((member) => [String(member.manifest.name), member]));
});

export function workspaceMembers(root: string): Package[] {
  return [...membersOf(root).values()];
}

/** A dependency that is given as a folder: `"shared": "file:../shared"`. */
function linkedDependency(name: string, fromFile: string): Package | undefined {
  for (const { folder, manifest } of packagesAbove(fromFile)) {
    const range = { ...asObject(manifest.devDependencies), ...asObject(manifest.dependencies) }[name];
    const target = /^(?:file:|link:|portal:|workspace:(?=\.))(.+)/.exec(String(range))?.[1];
    if (target) return packageIn(join(folder, target));
  }
  return undefined;
}

/** The project's own package that `name` means to a file, whether or not it is linked into node_modules. */
export function workspacePackage(name: string, fromFile: string): Package | undefined {
  const installed = installedFolder(name, fromFile);
  if (installed) {
    const folder = realPath(installed);
    return isInstalledFile(folder) ? undefined : packageIn(folder);
  }
  for (const root of enclosingFolders(dirname(fromFile))) {
    const member = ROOT_MARKERS.some((marker) => isFile(join(root, marker))) && membersOf(root).get(name);
    if (member) return member;
  }
  return linkedDependency(name, fromFile);
}
