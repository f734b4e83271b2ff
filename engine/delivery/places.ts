import { dirname } from "node:path";
import ignore from "ignore";
import { packagesAbove, type Package } from "../../project/packages.js";
import { enclosingFolders, isSamePath, isWithin, portablePath } from "../../project/paths.js";
import { filesSeeminglyImported } from "./imported-files.js";
import { isShared, partOf, takesNewModules } from "./parts.js";
import type { Survey } from "./survey.js";

/** Where the vendored file that one file imports may be. */
export interface Places {
  /** The importer's package, or as much of it as is open in the editor. */
  root: string;
  projectRoot: string;
  /** The importer's part of that package. */
  part: string;
  /** The folders for a new file, best first. */
  homes: string[];
  allows(path: string): boolean;
}

/** A copy must be wherever its importer ends up: in its package, its compilation, its build and what is published. */
export function placesFor(
  { path: importer, text, projectRoot }: { path: string; text: string; projectRoot: string },
  survey: Survey,
): Places {
  const [own] = packagesAbove(importer);
  const root = own && isWithin(projectRoot, own.folder) ? own.folder : projectRoot;
  const part = partOf(root, importer);
  const isOpenToNew = isSamePath(part, root) || takesNewModules(part);

  function isReachable(path: string): boolean {
    const target = partOf(root, path);
    if (isSamePath(target, part)) return true;
    if (!isSamePath(target, root) && !isShared(target)) return false;
    // Each plugin, function or page may be built on its own, so there only the importer's folder speaks for it.
    return survey.importsAcross(root, part, isOpenToNew ? part : dirname(importer), target);
  }

  const homes = isOpenToNew
    ? enclosingFolders(dirname(importer))
        .filter((folder) => isWithin(part, folder))
        .reverse()
    : filesSeeminglyImported(importer, text).flatMap((path) => {
        const other = isWithin(root, path) ? partOf(root, path) : part;
        return isSamePath(other, part) ? [] : [other];
      });
  const isPublished = publishedBy(own);
  return {
    root,
    projectRoot,
    part,
    homes,
    allows: (path) =>
      isWithin(root, path) &&
      isSamePath(packagesAbove(path)[0]?.folder ?? "", own?.folder ?? "") &&
      (isPublished(path) || !isPublished(importer)) &&
      survey.compiledWith(importer)(dirname(path)) &&
      isReachable(path),
  };
}

function publishedBy(own: Package | undefined): (path: string) => boolean {
  if (!own || !Array.isArray(own.manifest.files)) return () => true;
  const patterns = own.manifest.files.map((pattern) => String(pattern).replace(/^(!?)(?:\.?\/)?/, "$1/"));
  const listed = ignore().add(patterns);
  return (path) => listed.ignores(portablePath(own.folder, path));
}
