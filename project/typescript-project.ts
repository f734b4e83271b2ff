import { dirname, join, resolve } from "node:path";
import { asStrings } from "./json-file.js";
import { DECLARATION_FILE, enclosingFolders, isWithin, SOURCE_FILE } from "./paths.js";
import { sourceFilesUnder } from "./source-files.js";
import { tsconfigFor, type Tsconfig } from "./tsconfig.js";

function compiles({ config, lists }: Tsconfig, file: string): boolean {
  const { allowJs, checkJs } = config.compilerOptions ?? {};
  const takesScripts = allowJs ?? checkJs ?? false;
  return SOURCE_FILE.test(file) && (takesScripts || /\.[cm]?tsx?$/i.test(file)) && lists(file);
}

/** The deepest folder that holds all of the project's sources, which is what `rootDir` defaults to. */
function commonFolder(project: Tsconfig, path: string): string {
  const folder = dirname(project.path);
  const sources = [...sourceFilesUnder(folder)].filter((it) => !DECLARATION_FILE.test(it) && compiles(project, it));
  return enclosingFolders(dirname(path)).find((above) => sources.every((it) => isWithin(above, it))) ?? folder;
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
  const sourceRoot =
    typeof rootDir === "string" ? resolve(dirname(project.path), rootDir) : commonFolder(project, path);
  return (folder) => isWithin(sourceRoot, folder) && (takesImports || project.lists(join(folder, "module.ts")));
}
