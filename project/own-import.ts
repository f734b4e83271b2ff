// Does an import that leads to no source file mean code of the project's own?
import { isBuiltin } from "node:module";
import { denoImports } from "./deno.js";
import { isFile } from "./disk.js";
import { pathAliases, targetOf } from "./aliases.js";
import { asObject } from "./json-file.js";
import { dependencyField, installedFolder, packagesAbove, splitSpecifier } from "./packages.js";
import { isInstalledFile } from "./paths.js";
import { pathsFor } from "./resolve-import.js";
import { workspacePackage } from "./workspaces.js";

/** `virtual:routes`, `https://…`, and what SvelteKit and Nuxt make up. */
const VIRTUAL = /^[a-z][\w+.-]+:|^\$(?:app|env|service-worker)\b|\/\$types\b|^#(?:app|imports|build|components)\b/;
const ASSET =
  /\?|\.(?:json\w?|ya?ml|toml|[sp]?css|sass|less|html|mdx?|txt|sql|g(?:raph)?ql|svg|png|jpe?g|gif|webp|avif|ico|wasm|node)$/i;

function isOthersPackage(specifier: string, fromFile: string): boolean {
  const { name } = splitSpecifier(specifier);
  if (!/^@?\w/.test(name) || workspacePackage(name, fromFile)) return false;
  const isKnown = (each: string): boolean =>
    !!installedFolder(each, fromFile) || packagesAbove(fromFile).some((owner) => dependencyField(owner, each));
  return isKnown(name) || isKnown(`@types/${name}`) || Object.hasOwn(denoImports(fromFile), name);
}

/** As in `"imports": { "#fetch": "undici" }`. */
function isNameForPackage(specifier: string, fromFile: string): boolean {
  const isListed = packagesAbove(fromFile).some(({ manifest }) => Object.hasOwn(asObject(manifest.imports), specifier));
  return isListed && !pathAliases(fromFile).some((alias) => alias.alias !== "*" && targetOf(alias, specifier));
}

/** Such a file was found, and holds no code to read. */
function hasOnlyTypes(path: string): boolean {
  const stem = path.replace(/\.[cm]?js$/, "");
  return [path, `${stem}.d.ts`, `${stem}.json`, `${stem}/index.d.ts`].some(isFile);
}

export function meansOwnCode(specifier: string, fromFile: string): boolean {
  if (isBuiltin(specifier) || VIRTUAL.test(specifier) || ASSET.test(specifier)) return false;
  if (isOthersPackage(specifier, fromFile) || isNameForPackage(specifier, fromFile)) return false;
  return !pathsFor(specifier, fromFile).some((path) => isInstalledFile(path) || hasOnlyTypes(path));
}
