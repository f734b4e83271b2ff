// The aliases of Vite, SvelteKit and Nuxt. A fresh clone lacks the tsconfig that the last two generate for them.
import { dirname, isAbsolute, join, resolve } from "node:path";
import type { PathAlias } from "./aliases.js";
import { isFile, readText, remembered } from "./disk.js";
import { exportedData } from "./exported-data.js";
import { asObject, asStrings, type JsonObject } from "./json-file.js";
import { moduleAt } from "./module-file.js";
import { dependencyField, packageIn } from "./packages.js";
import { enclosingFolders } from "./paths.js";

const EXTENSIONS = [".js", ".mjs", ".ts", ".cjs", ".mts", ".cts"];
/** A regular expression that is plain text, with at most a group for the rest of the path. */
const PLAIN_PATTERN = /^\^?((?:\\\W|[^\\^$.*+?()[\]{}|])+)(\(\.[*+]\))?(\$)?$/;

function dataIn(file: string, seen: string[]): unknown {
  const text = seen.includes(file) ? undefined : readText(file);
  const imported = (specifier: string): unknown => {
    const other = specifier.startsWith(".") && moduleAt(resolve(dirname(file), specifier), { language: "ts" });
    return other ? dataIn(other, [...seen, file]) : undefined;
  };
  return text === undefined ? undefined : exportedData(text, file, imported);
}

/** Nothing, where the folder has neither the tool's config nor a package that depends on it. */
function configOf(tool: string, folder: string, packageName = tool): JsonObject | undefined {
  const file = EXTENSIONS.map((extension) => join(folder, `${tool}.config${extension}`)).find(isFile);
  if (file) return asObject(dataIn(file, []));
  const owner = packageIn(folder);
  return owner && dependencyField(owner, packageName) && {};
}

/** A name stands for its target, and for all that is below it. */
function named(name: string, target: string): PathAlias[] {
  const [alias, folder] = [name, target].map((each) => each.replace(/[/\\]\*?$/, "")) as [string, string];
  const below = { alias: `${alias}/*`, target: join(folder, "*") };
  return alias === name ? [{ alias, target: folder }, below] : [below];
}

function matching({ source }: RegExp, target: string): PathAlias[] {
  const [, escaped, rest, end] = PLAIN_PATTERN.exec(source) ?? [];
  const alias = escaped?.replace(/\\(.)/g, "$1");
  if (!alias) return [];
  if (rest) return [{ alias: `${alias}*`, target: target.replace("$1", "*") }];
  return end ? [{ alias, target }] : [{ alias: `${alias}*`, target: `${target}*` }];
}

/** `setting` is an object of names, or Vite's list of `{ find, replacement }`. A relative target starts at `folder`. */
function listed(setting: unknown, folder: string): PathAlias[] {
  const pairs = Array.isArray(setting)
    ? setting.map(asObject).map(({ find, replacement }) => [find, replacement])
    : Object.entries(asObject(setting));
  return pairs.flatMap(([find, replacement]) => {
    if (typeof replacement !== "string") return [];
    // To Vite, `/src` is also a folder of the project's root.
    const targets = [...(isAbsolute(replacement) ? [replacement] : []), join(folder, replacement)];
    return targets.flatMap((target) => (find instanceof RegExp ? matching(find, target) : named(String(find), target)));
  });
}

const viteAliases = (config: unknown, folder: string): PathAlias[] =>
  listed(asObject(asObject(config).resolve).alias, folder);

function svelteKitAliases(folder: string): PathAlias[] {
  const config = configOf("svelte", folder, "@sveltejs/kit");
  if (!config) return [];
  const { files, alias } = asObject(config.kit);
  const [src = "src"] = asStrings(asObject(files).src);
  return listed({ $lib: asObject(files).lib ?? join(src, "lib"), ...asObject(alias) }, folder);
}

function nuxtAliases(folder: string): PathAlias[] {
  const config = configOf("nuxt", folder);
  if (!config) return [];
  // The default is `app` from Nuxt 4 on, and the root before that or where there is no such folder.
  const sources = config.srcDir ? asStrings(config.srcDir) : ["app", "."];
  const [shared, server] = [asObject(config.dir).shared ?? "shared", config.serverDir ?? "server"];
  const defaults = [
    ...sources.map((source) => ({ "~": source, "@": source })),
    { "~~": ".", "@@": ".", "#shared": shared, "#server": server },
  ];
  return [
    ...[config.alias, ...defaults].flatMap((setting) => listed(setting, folder)),
    ...viteAliases(config.vite, folder),
  ];
}

const aliasesIn = remembered((folder): PathAlias[] => [
  ...viteAliases(configOf("vite", folder), folder),
  ...svelteKitAliases(folder),
  ...nuxtAliases(folder),
]);

/** For the files in a folder. Those of the nearest config come first. */
export const frameworkAliases = remembered((folder): PathAlias[] =>
  enclosingFolders(folder).flatMap((above) => aliasesIn(above)),
);
