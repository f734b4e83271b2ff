import { existsSync } from "node:fs";
import path from "node:path";
import { cached, type Source } from "../analysis/reading/source.js";
import { relativeSpecifier } from "../../project/paths.js";
import { compilerOption, findUpward, packageType, type Project } from "../../project/project-files.js";
import { topLevelStatements } from "./script-block.js";

const SOURCE_EXTENSION = /\.[cm]?[jt]s$/;
const TYPESCRIPT_EXTENSION = /\.([cm]?)tsx?$/;

/** What this file writes after `from`, to reach the `runtime` option. */
export const runtimeSpecifier = cached((project: Project, source: Source): string => {
  const target = vendoredPath(source.options.runtime, project);
  if (!target) return source.options.runtime;
  const folder = path.dirname(path.resolve(project.cwd, project.filename));
  const specifier = relativeSpecifier(folder, target);
  return TYPESCRIPT_EXTENSION.test(specifier) ? withImportedExtension(specifier, project, source) : specifier;
});

/** The project's root is the nearest folder from which the path exists, so ESLint may run anywhere below it. */
export function vendoredPath(runtime: string, project: Project): string | undefined {
  if (path.isAbsolute(runtime)) return runtime;
  const isRelative = /^\.\.?[/\\]/.test(runtime);
  if (!isRelative && (!SOURCE_EXTENSION.test(runtime) || /^[@#~$]|:/.test(runtime))) return undefined;
  const written = runtime.replace(/^\.\\.*/, (windowsPath) => windowsPath.replaceAll("\\", "/"));
  const extensions = SOURCE_EXTENSION.test(written) ? [""] : [".ts", ".js", ".mjs", ".cjs", ".mts", ".cts"];
  const fromCwd = extensions.map((extension) => path.resolve(project.cwd, written + extension)).find(existsSync);
  const found = fromCwd ?? extensions.map((extension) => findUpward(written + extension, project)).find(Boolean);
  if (found) return found;
  // `pkg/limit.js` is a package's file, and `src/limit.js` one of the project's that is yet to be written.
  const [firstFolder = ""] = written.split("/");
  return isRelative || existsSync(path.resolve(project.cwd, firstFolder))
    ? path.resolve(project.cwd, written)
    : undefined;
}

/** Follows the file's own relative imports, then its `tsconfig.json`. `.js` is what `tsc` takes under every setting. */
function withImportedExtension(specifier: string, project: Project, source: Source): string {
  const own = topLevelStatements(source).flatMap((statement) => {
    const from =
      statement.type === "ImportDeclaration" && statement.importKind !== "type" ? statement.source.value : "";
    return from.startsWith(".") ? [from] : [];
  });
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

/** Whether two specifiers name one module. */
export function isSameModule(written: string | undefined, wanted: string): boolean {
  const isRelative = wanted.startsWith(".");
  return isRelative
    ? written?.replace(SOURCE_EXTENSION, "") === wanted.replace(SOURCE_EXTENSION, "")
    : written === wanted;
}
