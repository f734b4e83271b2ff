import path from "node:path";
import { exists } from "../project/disk.js";
import { isSamePath, relativeSpecifier } from "../project/paths.js";
import { compilerOption, findUpward, packageType, type Project } from "../project/project-files.js";
import { resolveImport } from "../project/resolve-import.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import { aliasFor, aliasUsedBy } from "./alias-specifier.js";
import { importedBy } from "./file-header.js";
import { runsOnDeno } from "./module-system.js";
import { topLevelStatements } from "./script-block.js";

const SOURCE_EXTENSION = /\.[cm]?[jt]s$/;
const TYPESCRIPT_EXTENSION = /\.([cm]?)tsx?$/;

/** What this file writes after `from`, to reach the `runtime` option. */
export const runtimeSpecifier = cached((project: Project, source: Source): string => {
  const target = vendoredPathOf(project, source);
  if (!target) return source.options.runtime;
  // An import of types is erased, so it does not show what works when the code runs.
  const own = topLevelStatements(source).flatMap((statement) =>
    "importKind" in statement && statement.importKind === "type" ? [] : (importedBy(statement) ?? []),
  );
  const relative = own.filter((from) => from.startsWith("."));
  const alias = aliasFor(target, own, source.path);
  if (alias?.isComplete) return alias.specifier;
  const specifier = alias?.specifier ?? relativeSpecifier(path.dirname(source.path), target);
  const examples =
    alias?.examples ?? (relative.length > 0 ? relative : own.filter((from) => aliasUsedBy(from, source.path)));
  if (TYPESCRIPT_EXTENSION.test(specifier)) return withImportedExtension(specifier, examples, project, source);
  return alias && examples.some((from) => path.extname(from) === "") ? specifier.replace(/\.js$/, "") : specifier;
});

/** The project's root is the nearest folder from which the path exists, so ESLint may run anywhere below it. */
export function vendoredPath(runtime: string, project: Project): string | undefined {
  if (path.isAbsolute(runtime)) return runtime;
  const isRelative = /^\.\.?[/\\]/.test(runtime);
  if (!isRelative && (!SOURCE_EXTENSION.test(runtime) || /^[@#~$]|:/.test(runtime))) return undefined;
  const written = runtime.replace(/^\.\\.*/, (windowsPath) => windowsPath.replaceAll("\\", "/"));
  const extensions = SOURCE_EXTENSION.test(written) ? [""] : [".ts", ".js", ".mjs", ".cjs", ".mts", ".cts"];
  const fromCwd = extensions.map((extension) => path.resolve(project.cwd, written + extension)).find(exists);
  const found = fromCwd ?? extensions.map((extension) => findUpward(written + extension, project)).find(Boolean);
  if (found) return found;
  // `pkg/limit.js` is a package's file, and `src/limit.js` one of the project's that is yet to be written.
  const [firstFolder = ""] = written.split("/");
  return isRelative || exists(path.resolve(project.cwd, firstFolder)) ? path.resolve(project.cwd, written) : undefined;
}

/** Follows the file's own imports, then its `tsconfig.json`. `.js` is what `tsc` takes under every setting. */
function withImportedExtension(specifier: string, own: string[], project: Project, source: Source): string {
  // Deno takes a name as it is written.
  if (runsOnDeno(source)) return specifier;
  const compiled = specifier.replace(TYPESCRIPT_EXTENSION, ".$1js");
  const bare = specifier.endsWith(".ts") ? specifier.slice(0, -".ts".length) : compiled;
  if (own.some((from) => TYPESCRIPT_EXTENSION.test(from))) return specifier;
  if (own.some((from) => SOURCE_EXTENSION.test(from))) return compiled;
  if (own.some((from) => path.extname(from) === "")) return bare;
  const option = (name: string): string => compilerOption(name, project) ?? "";
  if (option("allowImportingTsExtensions") === "true" || option("rewriteRelativeImportExtensions") === "true")
    return specifier;
  // Bundlers and Jest do not all find a `.ts` file by its `.js` name.
  const isBundled = option("moduleResolution") === "bundler" || /^(commonjs|preserve)$/.test(option("module"));
  return isBundled || (/^node(10)?$/.test(option("moduleResolution")) && packageType(project) !== "module")
    ? bare
    : compiled;
}

/** Whether an import of this file names the `runtime` option, however it is spelt. */
export function namesRuntime(written: string, project: Project, source: Source): boolean {
  const wanted = runtimeSpecifier(project, source);
  const target = vendoredPathOf(project, source);
  if (!target) return written === wanted || written.replace(/^npm:(.[^@]*)(@[^/]*)?$/, "$1") === wanted;
  const stemOf = (file: string): string => file.replace(SOURCE_EXTENSION, "");
  // The copy may not be on disk yet.
  if (written.startsWith(".")) return isSamePath(stemOf(path.resolve(source.path, "..", written)), stemOf(target));
  return stemOf(written) === stemOf(wanted) || isSamePath(resolveImport(written, source.path) ?? written, target);
}

const vendoredPathOf = cached((project: Project, source: Source) => vendoredPath(source.options.runtime, project));
