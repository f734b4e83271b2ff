import { isAbsolute, join, normalize } from "node:path";
import { denoImports } from "./deno.js";
import { asObject, isObject } from "./json-file.js";
import { packagesAbove } from "./packages.js";
import { tsconfigFor } from "./tsconfig.js";

/** Either both have one `*`, or neither has. `baseUrl` is the alias `*`. */
export interface PathAlias {
  alias: string;
  target: string;
}

function tsconfigAliases(file: string): PathAlias[] {
  const { aliases, aliasPatterns = [] } = tsconfigFor(file) ?? {};
  // A star matches a star, so each pattern comes back as its own targets.
  return [...new Set([...aliasPatterns, "*"])].flatMap((alias) =>
    (aliases?.(alias) ?? []).map((target) => ({ alias, target: normalize(target) })),
  );
}

const leaves = (target: unknown): unknown[] =>
  isObject(target) || Array.isArray(target) ? Object.values(target).flatMap(leaves) : [target];

function packageAliases(file: string): PathAlias[] {
  const owner = packagesAbove(file).find(({ manifest }) => manifest.imports);
  return Object.entries(asObject(owner?.manifest.imports)).flatMap(([alias, targets]) =>
    leaves(targets)
      .filter((target) => String(target).startsWith("./"))
      .map((target) => ({ alias, target: join(owner!.folder, String(target)) })),
  );
}

export function denoAliases(file: string): PathAlias[] {
  return Object.entries(denoImports(file))
    .filter(([, target]) => isAbsolute(target))
    .map(([alias, target]) => (alias.endsWith("/") ? { alias: `${alias}*`, target: `${target}*` } : { alias, target }));
}

/** The path that an alias gives for a specifier, if it fits. */
export function targetOf({ alias, target }: PathAlias, specifier: string): string | undefined {
  const [before, after] = alias.split("*") as [string, string?];
  if (after === undefined) return specifier === alias ? target : undefined;
  if (!specifier.startsWith(before) || !specifier.endsWith(after)) return undefined;
  return target.replace("*", () => specifier.slice(before.length, specifier.length - after.length));
}

/** The names that a file may use for the project's own files: `paths`, `baseUrl`, and Node's and Deno's `imports`. */
export function pathAliases(file: string): PathAlias[] {
  return [...tsconfigAliases(file), ...packageAliases(file), ...denoAliases(file)];
}
