// A copy is written before any file imports it, and removed only when none does. So a fault leaves at most a spare file.
import { basename, dirname } from "node:path";
import { currentText, unsavedPaths } from "../../project/current-text.js";
import { exists, readText } from "../../project/disk.js";
import { specifiersIn } from "../../project/importer-index.js";
import { dependsOnHeadgate, PACKAGE_NAME, packagesAbove } from "../../project/packages.js";
import { isSamePath, pathKey } from "../../project/paths.js";
import { resolveImport } from "../../project/resolve-import.js";
import { readSource } from "../../project/source-file.js";
import { sourceFilesUnder } from "../../project/source-files.js";
import { causeOf, UserError } from "../../project/user-error.js";
import { ChangedError, createFile, removeFile, replaceFile } from "../../project/write-file.js";
import { copyBehind } from "../../rewrite/copy-size.js";
import { vendoredFileSize } from "../../rewrite/shipped/vendored-file.js";
import { canGrow, readCopy, type VendoredCopy } from "./vendored-copy.js";

/** What this process did to one copy, for an undo to take back. */
interface History {
  isCreated?: boolean;
  /** Its text, if it was ever written as a full one. */
  full?: string;
  /** What it grew from, and the texts that imported it then. Only these are known to need no more. */
  small?: { text: string; importers: Set<string> };
}

const histories = new Map<string, History>();

function historyOf(path: string): History {
  const key = pathKey(path);
  if (!histories.has(key)) histories.set(key, {});
  return histories.get(key)!;
}

/** Whether it had to be written. Throws if some other file has taken its name, or it is too small and cannot grow. */
export function ensureCopy({ path, text }: VendoredCopy): boolean {
  const history = historyOf(path);
  const isFull = vendoredFileSize(text) === "full";
  if (createFile(path, text)) {
    Object.assign(history, { isCreated: true }, isFull && { full: text });
    return true;
  }
  const present = readCopy(path);
  if (!present)
    throw new UserError(`${path} was to hold the limiter, but another file has that name. Nothing was changed.`);
  if (!isFull || vendoredFileSize(present.text) === "full") return false;
  if (!canGrow(present)) throw new UserError(`${path} was edited while the fix was on offer. Nothing was changed.`);

  const importers = new Set(textsImporting(path, filesAround(path)));
  overwrite(path, present.text, text);
  Object.assign(history, { full: text, small: { text: present.text, importers } });
  return true;
}

/**
 * After an undo or a redo in `importers`: puts back a copy that they need, takes back a growth that nobody needs, and
 * removes a copy that nobody imports. One that the user has changed stays as it is.
 */
export function settleCopy(
  copy: VendoredCopy,
  importers: string[],
  projectRoot: string,
): "restored" | "removed" | undefined {
  const { path } = copy;
  const { isCreated = !copy.isGrown, full = copy.text, small } = historyOf(path);
  const present = readText(path);
  const isOurs = present === currentText(path) && [copy.text, full, small?.text].includes(present);
  if (exists(path) && (present === undefined || !isOurs)) return undefined;

  const mayNeedFull = (text: string) => !small?.importers.has(text);
  let texts = textsImporting(path, importers);
  if (texts.length === 0 && present === undefined) return undefined;
  if (!texts.some(mayNeedFull)) texts = [...texts, ...textsImporting(path, filesAround(path, projectRoot))];
  if (texts.length === 0 && isCreated) {
    removeFile(path);
    return "removed";
  }
  const wanted = small && !texts.some(mayNeedFull) ? small.text : full;
  if (wanted === present) return undefined;
  if (present === undefined) createFile(path, wanted);
  else overwrite(path, present, wanted);
  return "restored";
}

function overwrite(path: string, before: string, after: string): void {
  try {
    const read = readSource(path);
    if (read.kind !== "text" || read.text.replace(/^\uFEFF/, "") !== before) throw new ChangedError(path);
    replaceFile(path, after, read.bytes);
  } catch (error) {
    throw new UserError(`Could not write the limiter to ${path}: ${causeOf(error)}. Nothing was changed.`);
  }
}

function filesAround(copy: string, projectRoot?: string): string[] {
  const roots = new Set([projectRoot, packagesAbove(copy)[0]?.folder].filter((root) => root !== undefined));
  return [...unsavedPaths(), ...[...roots].flatMap((root) => sourceFilesUnder(root))];
}

/** Each file counts as it is saved and as it is being edited. */
function textsImporting(copy: string, files: string[]): string[] {
  return files.flatMap((file) =>
    [...new Set([readText(file) ?? "", currentText(file) ?? ""])].filter((text) => mayImport(file, text, copy)),
  );
}

/** An import that cannot be followed counts if it has the copy's name. */
function mayImport(file: string, text: string, copy: string): boolean {
  const names = [stemOf(copy), basename(dirname(copy)).toLowerCase()];
  const usesLimiter = /map(?:Settled)?Limit|createBudget/.test(text);
  return specifiersIn(text)
    .filter((specifier) => usesLimiter || names.includes(stemOf(specifier)))
    .some((specifier) => {
      const target = resolveImport(specifier, file);
      if (target) return isSamePath(copyBehind(target)?.path ?? target, copy);
      // Under `baseUrl`, even the package's name may mean the copy.
      return stemOf(specifier) === names[0] && !(specifier === PACKAGE_NAME && dependsOnHeadgate(file));
    });
}

function stemOf(path: string): string {
  return basename(path.toLowerCase()).replace(/^#|\.[cm]?[jt]s$/g, "");
}
