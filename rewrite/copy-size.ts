// What the copy of the limiter behind an import can do.
import { readText } from "../project/disk.js";
import { PACKAGE_NAME } from "../project/packages.js";
import type { Project } from "../project/project-files.js";
import { resolveImport } from "../project/resolve-import.js";
import { runtimeFile } from "../project/runtime-option.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import { vendoredPath } from "./runtime-specifier.js";
import type { HelperSize } from "./shipped/inline-helper.js";
import { vendoredFileSize } from "./shipped/vendored-file.js";

const REEXPORT =
  /(?:\bexport\s*(?:\*|\{[^}]*\bmapLimit\b[^}]*\})\s*from\s*|(?:\bexports\s*=|\.\.\.)\s*require\()["']([^"'\n]+)/g;

/** The file, if it is a copy, or the copy whose exports it passes on. */
export function copyBehind(file: string | undefined): { path: string; size: HelperSize } | undefined {
  const files = new Set(file ? [file] : []);
  for (const each of files) {
    const text = readText(each) ?? "";
    const size = vendoredFileSize(text);
    if (size) return { path: each, size };
    for (const [, specifier] of text.matchAll(REEXPORT)) files.add(resolveImport(specifier!, each) ?? each);
  }
  return undefined;
}

/** Of the copy that the `runtime` option names, by the time that the fix is applied. */
export const runtimeCopySize = cached((project: Project, source: Source): HelperSize | undefined => {
  const { runtime } = source.options;
  if (project.growsCopy) return "full";
  const path = vendoredPath(runtime, project);
  if (path) return copyBehind(runtimeFile(path, project.cwd))?.size;
  return runtime === "inline" || runtime === PACKAGE_NAME
    ? undefined
    : copyBehind(resolveImport(runtime, source.path))?.size;
});
