import { dirname, join, relative, sep } from "node:path";
import ignore from "ignore";
import { enclosingFolders, isWithin } from "../../project/paths.js";
import { packagesAbove, type Package } from "../../project/packages.js";
import { compiledWith } from "../../project/typescript-project.js";

// Top-level folders that are no home for a shared module: they are not shipped, they are build output, or a
// framework loads every file in them as a route, a migration or the like.
const SIDE_FOLDERS = new Set([
  ...["test", "tests", "__tests__", "spec", "e2e", "bench", "benchmarks", "docs", "examples", "scripts", "tools"],
  ...["dist", "build", "out", "coverage"],
  ...["api", "commands", "functions", "middleware", "migrations", "pages", "plugins", "routes", "seeds", "tasks"],
]);

/** Where the vendored file that one file imports may be. */
export interface Places {
  /** The importer's package, or as much of it as is open in the editor. */
  root: string;
  /** The folders for a new file, best first. */
  homes: string[];
  allows(path: string): boolean;
}

export function placesFor(importer: string, projectRoot: string): Places {
  const [own] = packagesAbove(importer);
  const root = own && isWithin(projectRoot, own.folder) ? own.folder : projectRoot;
  const sideFolderOf = (path: string) => {
    const [top = "", ...rest] = relative(root, path).split(sep);
    return rest.length > 0 && (top.startsWith(".") || SIDE_FOLDERS.has(top)) ? join(root, top) : undefined;
  };

  const downward = enclosingFolders(dirname(importer))
    .filter((folder) => folder !== root && isWithin(root, folder))
    .reverse();
  const isCompiled = compiledWith(importer);
  const isPublished = publishedBy(own);
  return {
    root,
    homes: sideFolderOf(importer) ? [root, ...downward] : [...downward, root],
    allows: (path) =>
      packagesAbove(path)[0]?.folder === own?.folder &&
      isWithin(root, path) &&
      isWithin(sideFolderOf(path) ?? root, importer) &&
      isCompiled(dirname(path)) &&
      (isPublished(path) || !isPublished(importer)),
  };
}

function publishedBy(own: Package | undefined): (path: string) => boolean {
  if (!own || !Array.isArray(own.manifest.files)) return () => true;
  const patterns = own.manifest.files.map((pattern) => String(pattern).replace(/^(!?)(?:\.?\/)?/, "$1/"));
  const listed = ignore().add(patterns);
  return (path) => listed.ignores(relative(own.folder, path));
}
