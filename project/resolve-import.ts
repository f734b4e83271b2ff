import { isBuiltin } from "node:module";
import { dirname, isAbsolute, resolve } from "node:path";
import { denoAliases } from "./aliases.js";
import { holdingStill, remembered, unlessFailing } from "./disk.js";
import { exportedModule, firstOf, folderModule, moduleAt, privateModule, type Language } from "./module-file.js";
import { packagesAbove, splitSpecifier } from "./packages.js";
import { isInstalledFile } from "./paths.js";
import { tsconfigFor } from "./tsconfig.js";
import { workspacePackage } from "./workspaces.js";

const RELATIVE = /^\.\.?(?:\/|$)/;
const NAMES_A_FOLDER = /(?:^|\/)\.{0,2}$/;

function resolvePackage(specifier: string, fromFile: string, language: Language): string | undefined {
  const { name, subpath } = splitSpecifier(specifier);
  const itself = packagesAbove(fromFile).find(({ manifest }) => manifest.name === name && manifest.exports);
  const owner = itself ?? workspacePackage(name, fromFile);
  return owner && exportedModule(owner, subpath, language);
}

function denoTargets(specifier: string, fromFile: string): string[] {
  return denoAliases(fromFile)
    .filter(({ alias }) => (alias.endsWith("*") ? specifier.startsWith(alias.slice(0, -1)) : specifier === alias))
    .sort((one, other) => other.alias.length - one.alias.length)
    .map(({ alias, target }) => target.replace(/\*$/, () => specifier.slice(alias.length - 1)));
}

// By the target, because many files import the same one.
const moduleFor = {
  js: remembered((path) => moduleAt(path, "js")),
  ts: remembered((path) => moduleAt(path, "ts")),
};

function resolveAnywhere(specifier: string, fromFile: string): string | undefined {
  const language = /\.[cm]?jsx?$/i.test(fromFile) ? "js" : "ts";
  if (RELATIVE.test(specifier) || isAbsolute(specifier)) {
    const target = resolve(dirname(fromFile), specifier);
    return NAMES_A_FOLDER.test(specifier) ? folderModule(target, language) : moduleFor[language](target);
  }
  if (isBuiltin(specifier)) return undefined;

  const targets = [...(tsconfigFor(fromFile)?.aliases?.(specifier) ?? []), ...denoTargets(specifier, fromFile)];
  const aliased = firstOf(targets, (target) => moduleFor[language](resolve(target)));
  if (aliased) return aliased;
  const inPackage = (name: string) => resolvePackage(name, fromFile, language);
  if (!specifier.startsWith("#")) return inPackage(specifier);
  const owner = packagesAbove(fromFile).find(({ manifest }) => manifest.imports);
  return owner && privateModule(owner, specifier, language, inPackage);
}

/** The project's source file that an import means. Never an installed package's file, nor a declaration file. */
export function resolveImport(specifier: string, fromFile: string): string | undefined {
  const importer = resolve(fromFile);
  const found = unlessFailing(() => holdingStill(() => resolveAnywhere(specifier, importer)));
  // Someone who checks a package inside node_modules means that package.
  const installRoot = (path: string) => path.slice(0, path.lastIndexOf("node_modules"));
  const isOwn =
    found && (!isInstalledFile(found) || (RELATIVE.test(specifier) && installRoot(found) === installRoot(importer)));
  return isOwn ? found : undefined;
}
