import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { firstOf } from "./first-of.js";
import { denoAliases, targetOf, type PathAlias } from "./aliases.js";
import { holdingStill, remembered, unlessFailing } from "./disk.js";
import { frameworkAliases } from "./framework-aliases.js";
import { asStrings } from "./json-file.js";
import { exportedModule, folderModule, moduleAt, privateModule, type Importer } from "./module-file.js";
import { packagesAbove, splitSpecifier } from "./packages.js";
import { isInstalledFile, isWithin } from "./paths.js";
import { tsconfigFor } from "./tsconfig.js";
import { workspacePackage } from "./workspaces.js";

const RELATIVE = /^\.\.?(?:\/|$)/;
const NAMES_A_FOLDER = /(?:^|\/)\.{0,2}$/;

function resolvePackage(specifier: string, fromFile: string, importer: Importer): string | undefined {
  const { name, subpath } = splitSpecifier(specifier);
  const itself = packagesAbove(fromFile).find(({ manifest }) => manifest.name === name && manifest.exports);
  const owner = itself ?? workspacePackage(name, fromFile);
  return owner && exportedModule(owner, subpath, importer);
}

/** `rootDirs` lays several folders over one another. */
function inEveryRoot(target: string, fromFile: string): string[] {
  const { rootDirs = [] } = tsconfigFor(fromFile) ?? {};
  const [home] = rootDirs.filter((root) => isWithin(root, target)).sort((one, other) => other.length - one.length);
  return home ? rootDirs.map((root) => join(root, relative(home, target))) : [];
}

/** The paths that a specifier may stand for, the likeliest first. They may lack an extension. */
export function pathsFor(specifier: string, fromFile: string): string[] {
  const through = (aliases: PathAlias[]) => aliases.flatMap((alias) => targetOf(alias, specifier) ?? []);
  if (RELATIVE.test(specifier)) {
    const target = resolve(dirname(fromFile), specifier);
    return [target, ...inEveryRoot(target, fromFile)];
  }
  return [
    ...(isAbsolute(specifier) ? [specifier] : []),
    ...(tsconfigFor(fromFile)?.aliases?.(specifier) ?? []),
    ...through(denoAliases(fromFile).sort((one, other) => other.alias.length - one.alias.length)),
    ...through(frameworkAliases(dirname(fromFile))),
  ].map((path) => resolve(path));
}

// By the target, because many files import the same one.
const moduleFor = remembered((key) => moduleAt(...(JSON.parse(key) as [string, Importer])));

function resolveAnywhere(specifier: string, fromFile: string): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  const { moduleSuffixes, customConditions } = tsconfigFor(fromFile)?.config.compilerOptions ?? {};
  const importer: Importer = {
    language: /\.[cm]?jsx?$/i.test(fromFile) ? "js" : "ts",
    suffixes: asStrings(moduleSuffixes),
    conditions: asStrings(customConditions),
  };
  const found = firstOf(pathsFor(specifier, fromFile), (path) =>
    NAMES_A_FOLDER.test(specifier) ? folderModule(path, importer) : moduleFor(JSON.stringify([path, importer])),
  );
  if (found || RELATIVE.test(specifier) || isAbsolute(specifier)) return found;
  const inPackage = (name: string) => resolvePackage(name, fromFile, importer);
  if (!specifier.startsWith("#")) return inPackage(specifier);
  const owner = packagesAbove(fromFile).find(({ manifest }) => manifest.imports);
  return owner && privateModule(owner, specifier, importer, inPackage);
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
