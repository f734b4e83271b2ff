import { dirname, join, resolve } from "node:path";
import { createFilesMatcher, createPathsMatcher, parseTsconfig, type TsConfigJsonResolved } from "get-tsconfig";
import { isFile, isFolder, remembered, unlessFailing, versionOf } from "./disk.js";
import { asObject, asStrings, readJsonObject, type JsonObject } from "./json-file.js";
import { installedFolder, splitSpecifier } from "./packages.js";
import { enclosingFolders } from "./paths.js";
import { workspacePackage } from "./workspaces.js";

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];

export interface Tsconfig {
  path: string;
  /** With what it extends merged in. Its paths start from its own folder. */
  config: TsConfigJsonResolved;
  /** The paths that `paths` and `baseUrl` offer for a specifier, if either is set. */
  aliases?: (specifier: string) => string[];
  /** The keys of `paths`, as in `@app/*`. */
  aliasPatterns: string[];
  /** Absolute. */
  rootDirs?: string[];
  /** Whether `files`, `include` and `exclude` take the file in. */
  lists(file: string): boolean;
}

function baseFile(specifier: string, config: string): string | undefined {
  const { name, subpath } = splitSpecifier(specifier);
  const isPath = /^[./]/.test(specifier);
  const folder = isPath ? dirname(config) : (workspacePackage(name, config)?.folder ?? installedFolder(name, config));
  if (!folder) return undefined;
  const stem = resolve(folder, isPath ? specifier : subpath);
  return [stem, `${stem}.json`, join(stem, "tsconfig.json")].find(isFile);
}

function basesOf(path: string, seen: string[]): string[] {
  return asStrings(readJsonObject(path)?.extends)
    .flatMap((specifier) => baseFile(specifier, path) ?? [])
    .filter((base) => !seen.includes(base));
}

/** They start from the folder of the config that sets them, which may be a base. */
function rootDirsOf(path: string, seen: string[]): string[] | undefined {
  const { rootDirs } = asObject(readJsonObject(path)?.compilerOptions);
  if (!rootDirs)
    return basesOf(path, seen)
      .map((base) => rootDirsOf(base, [...seen, base]))
      .findLast(Boolean);
  return asStrings(rootDirs).map((root) =>
    resolve(
      dirname(path),
      root.replace("${configDir}", () => dirname(seen[0]!)),
    ),
  );
}

function aliasesOf(path: string, config: TsConfigJsonResolved): Pick<Tsconfig, "aliases" | "aliasPatterns"> {
  const aliases = unlessFailing(() => createPathsMatcher({ path, config })) ?? undefined;
  return { aliases, aliasPatterns: Object.keys(asObject(config.compilerOptions?.paths)) };
}

/** get-tsconfig refuses a whole config for one base that is not installed, as in any fresh clone, and misreads UTF-16. */
function parseLeniently(path: string, seen: string[]): Omit<Tsconfig, "path" | "lists"> {
  const filesRead = new Map<string, string>();
  const whole = unlessFailing(() => parseTsconfig(path, filesRead));
  // The keys of its cache name each path that it looked at, and our answer must be dropped when one changes.
  for (const key of filesRead.keys()) versionOf(key.replace(/^\w+:|:utf8$/g, ""));
  const hasReadUtf16 = [...filesRead.values()].some((text) => String(text).includes("\0"));
  if (whole && !hasReadUtf16) return { config: whole, ...aliasesOf(path, whole) };

  const own: JsonObject = { ...readJsonObject(path), extends: undefined };
  const bases = basesOf(path, seen).map((base) => parseLeniently(base, [...seen, base]));
  // Options that hold a path start from the base's folder, so only `aliases` carries them over.
  const inherited = bases
    .flatMap(({ config }) => Object.entries(config.compilerOptions ?? {}))
    .filter(([name]) => !/^(?:paths|baseUrl)$|Dirs?$/.test(name));
  const config = { ...own, compilerOptions: { ...Object.fromEntries(inherited), ...asObject(own.compilerOptions) } };
  const ownAliases = aliasesOf(path, config);
  return { ...([...bases, ownAliases].findLast(({ aliases }) => aliases) ?? ownAliases), config };
}

export const readTsconfig = remembered((path): Tsconfig | undefined => {
  if (!isFile(path)) return undefined;
  const { config, ...aliasing } = parseLeniently(path, [path]);
  const withScripts = { ...config, compilerOptions: { ...config.compilerOptions, allowJs: true } };
  const matcher = unlessFailing(() => createFilesMatcher({ path, config: withScripts }));
  // The matcher knows no component files, which go wherever TypeScript beside them would.
  const lists = (file: string) => !!unlessFailing(() => matcher?.(file.replace(/\.(?:vue|svelte|astro)$/i, ".ts")));
  return { path, config, lists, rootDirs: rootDirsOf(path, [path]), ...aliasing };
});

/** `project`, then those that it refers to, however indirectly. */
function withReferences(project: Tsconfig): Tsconfig[] {
  const found = new Map([[project.path, project]]);
  for (const { path, config } of found.values()) {
    for (const reference of [config.references].flat().flatMap((entry) => asStrings(entry?.path))) {
      const target = resolve(dirname(path), reference);
      const referenced = readTsconfig(isFolder(target) ? join(target, "tsconfig.json") : target);
      if (referenced && !found.has(referenced.path)) found.set(referenced.path, referenced);
    }
  }
  return [...found.values()];
}

/** The config that lists the file, also through a solution's references. Failing that, the nearest. */
export const tsconfigFor = remembered((file): Tsconfig | undefined => {
  let nearest: Tsconfig | undefined;
  for (const folder of enclosingFolders(dirname(file))) {
    for (const project of CONFIG_NAMES.flatMap((name) => readTsconfig(join(folder, name)) ?? [])) {
      if (project.lists(file)) return project;
      const referenced = withReferences(project).find(({ lists }) => lists(file));
      if (referenced) return referenced;
      nearest ??= project;
    }
  }
  return nearest;
});
