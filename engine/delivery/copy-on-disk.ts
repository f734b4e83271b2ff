// A copy is written before any file imports it, and removed only when none does. So a fault leaves at most a spare file.
import { basename, dirname } from "node:path";
import { currentText, unsavedPaths } from "../../project/current-text.js";
import { exists, readText } from "../../project/disk.js";
import { dependsOnHeadgate, PACKAGE_NAME, packagesAbove } from "../../project/packages.js";
import { isSamePath } from "../../project/paths.js";
import { resolveImport } from "../../project/resolve-import.js";
import { sourceFilesUnder } from "../../project/source-files.js";
import { UserError } from "../../project/user-error.js";
import { createFile, removeFile } from "../../project/write-file.js";
import { specifiersIn } from "./imported-files.js";
import { readCopy, type VendoredCopy } from "./vendored-copy.js";

/** Whether it had to be written. Throws if some other file has taken its name. */
export function ensureCopy({ path, text }: VendoredCopy): boolean {
  if (createFile(path, text)) return true;
  if (readCopy(path)) return false;
  throw new UserError(`${path} was to hold the limiter, but another file has that name. Nothing was changed.`);
}

/** After an undo or a redo in `importers`: puts back a copy that they need, and removes an unchanged one that nobody does. */
export function settleCopy(
  copy: VendoredCopy,
  importers: string[],
  projectRoot: string,
): "restored" | "removed" | undefined {
  if (importers.some((file) => mayImport(file, copy.path)))
    return !exists(copy.path) && ensureCopy(copy) ? "restored" : undefined;
  if (currentText(copy.path) !== copy.text) return undefined;

  const roots = new Set([projectRoot, packagesAbove(copy.path)[0]?.folder ?? projectRoot]);
  const others = [...unsavedPaths(), ...[...roots].flatMap((root) => sourceFilesUnder(root))];
  if (others.some((file) => mayImport(file, copy.path))) return undefined;
  removeFile(copy.path);
  return "removed";
}

/** As it is saved or as it is being edited. An import that cannot be followed counts if it has the copy's name. */
function mayImport(file: string, copy: string): boolean {
  const names = [stemOf(copy), basename(dirname(copy)).toLowerCase()];
  return [...new Set([readText(file), currentText(file)])]
    .flatMap((text) => specifiersIn(text ?? ""))
    .filter((specifier) => names.includes(stemOf(specifier)))
    .some((specifier) => {
      const target = resolveImport(specifier, file);
      if (target) return isSamePath(target, copy);
      // Under `baseUrl`, even the package's name may mean the copy.
      return stemOf(specifier) === names[0] && !(specifier === PACKAGE_NAME && dependsOnHeadgate(file));
    });
}

function stemOf(path: string): string {
  return basename(path.toLowerCase()).replace(/^#|\.[cm]?[jt]s$/g, "");
}
