import { dirname, join, resolve } from "node:path";
import { asStrings } from "./json-file.js";
import { owningPackage } from "./packages.js";
import { enclosingFolders, isWithin, SOURCE_FILE } from "./paths.js";
import { sourceFilesUnder } from "./source-files.js";
import { tsconfigFor, type Tsconfig } from "./tsconfig.js";

function compiles({ config, lists }: Tsconfig, file: string): boolean {
  const { allowJs, checkJs } = config.compilerOptions ?? {};
  const takesScripts = allowJs ?? checkJs ?? false;
  return SOURCE_FILE.test(file) && (takesScripts || /\.[cm]?tsx?$/i.test(file)) && lists(file);
}

/** The other source files of the file's TypeScript project, or where it is in none, of its package. */
export function filesCompiledWith(path: string): string[] {
  const project = tsconfigFor(path);
  const isListed = project && compiles(project, path);
  const folder = isListed ? dirname(project.path) : (owningPackage(path)?.folder ?? dirname(path));
  return sourceFilesUnder(folder).filter((file) => file !== path && (!isListed || compiles(project, file)));
}

/** The deepest folder that holds all of the project's sources, which is what `rootDir` defaults to. */
function commonFolder(path: string): string {
  const folders = [...new Set(filesCompiledWith(path).map((file) => dirname(file)))];
  return enclosingFolders(dirname(path)).find((above) => folders.every((it) => isWithin(above, it))) ?? dirname(path);
}

/**
 * Answers whether a module in some folder could join the TypeScript project that compiles `path`. Outside `rootDir`
 * it would fail the build, and above the sources' common folder it would move all of the output.
 */
export function compiledWith(path: string): (folder: string) => boolean {
  const project = tsconfigFor(path);
  if (!project || project.path.endsWith("jsconfig.json") || !compiles(project, path)) return () => true;

  const { files, include, compilerOptions: { composite, rootDir } = {} } = project.config;
  // A composite project must list each file. Any other also takes in what its files import.
  const hasWildcards = include
    ? asStrings(include).some((pattern) => /\*|(?:^|\/)(?:[^.]*|\.+)$/.test(pattern))
    : !files;
  const takesImports = !composite && !hasWildcards;
  const sourceRoot = typeof rootDir === "string" ? resolve(dirname(project.path), rootDir) : commonFolder(path);
  return (folder) => isWithin(sourceRoot, folder) && (takesImports || project.lists(join(folder, "module.ts")));
}
