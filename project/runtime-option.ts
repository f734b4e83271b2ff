// Can the import that the fix would write for the `runtime` option work?
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { denoImports } from "./deno.js";
import { isFile, namesIn, readText, realPath } from "./disk.js";
import { exportedModule, moduleAt } from "./module-file.js";
import {
  dependencyField,
  installedFolder,
  PACKAGE_NAME,
  packageIn,
  packagesAbove,
  splitSpecifier,
} from "./packages.js";
import { enclosingFolders, SOURCE_FILE } from "./paths.js";
import { resolveImport } from "./resolve-import.js";

export type RuntimeVerdict = { kind: "fine" } | { kind: "doubtful" | "wrong"; message: string };

// `async` has a `mapLimit` too, which takes its callback in another way.
const OTHER_LIMITER = /^(?:p-[a-z-]+|async(?:-es)?|neo-async|bluebird)$/;
const PLAIN_PACKAGE_NAME = /^[a-z\d][\w.-]*$/;
const BUNDLER_CONFIG = /\.config\.[\w.]+$|^\.babelrc|^webpack\./;
const REEXPORT = /export\s*\*|__exportStar|(?:exports\s*=|\.\.\.)\s*require\(/;
const FINE: RuntimeVerdict = { kind: "fine" };
const VENDOR_ADVICE = "`headgate vendor FILE` writes the limiter to a file.";

/** The source file that a `runtime` names, if it is a path from `folder`. */
export function runtimeFile(runtime: string, folder: string): string | undefined {
  const path = resolve(folder, runtime);
  if (SOURCE_FILE.test(path) && isFile(path)) return realPath(path);
  const found = /^\.\.?[/\\]/.test(runtime) || isAbsolute(runtime) ? moduleAt(path, { language: "js" }) : undefined;
  return found && realPath(found);
}

/** Bundlers' configs are programs, so this only looks for the name among their keys. */
function isBundlerAlias(name: string, fromFile: string): boolean {
  const key = new RegExp(`[\\s"'{,]${name.replaceAll(".", "\\.")}\\$?["']?\\s*:|find:\\s*["']${name}["']`);
  const configsIn = (folder: string) =>
    namesIn(folder).flatMap((it) => (BUNDLER_CONFIG.test(it) ? join(folder, it) : []));
  return enclosingFolders(dirname(fromFile))
    .flatMap(configsIn)
    .map((config) => readText(config) ?? "")
    .some((text) => /alias/i.test(text) && key.test(text));
}

/** `fromFile` is a file that would import it. A path must be absolute, as `runtimeFile` and `configFor` give it. */
export function checkRuntime(runtime: string, fromFile: string): RuntimeVerdict {
  const say = (kind: "doubtful" | "wrong", fault: string, advice: string): RuntimeVerdict => ({
    kind,
    message: `The runtime ${JSON.stringify(runtime)} ${fault}. ${advice}`,
  });
  const judgeModule = (file: string) => {
    const text = readText(file) ?? "";
    return /\bmapLimit\b/.test(text) || REEXPORT.test(text)
      ? FINE
      : say("wrong", "does not export mapLimit", VENDOR_ADVICE);
  };
  if (runtime === "inline" || /^(?:npm:)?headgate(?:@[^/]+)?$/.test(runtime)) return FINE;
  if (isAbsolute(runtime) || /^\.\.?(?:[/\\]|$)/.test(runtime)) {
    const file = runtimeFile(runtime, dirname(fromFile));
    return file ? judgeModule(file) : say("wrong", "names no source file", VENDOR_ADVICE);
  }
  const own = resolveImport(runtime, fromFile);
  if (own) return judgeModule(own);
  if (Object.hasOwn(denoImports(fromFile), runtime)) return FINE;

  const { name, subpath } = splitSpecifier(runtime);
  const choices = `Give "${PACKAGE_NAME}", "inline", or a path that starts with ./ to a file that \`headgate vendor\` wrote.`;
  if (isBuiltin(runtime) || OTHER_LIMITER.test(name) || name === PACKAGE_NAME) {
    return say("wrong", "does not export Headgate's mapLimit", choices);
  }
  const folder = installedFolder(name, fromFile);
  const installed = folder && packageIn(folder);
  const entry =
    folder &&
    (installed
      ? exportedModule(installed, subpath, { language: "js" })
      : moduleAt(join(folder, subpath), { language: "js" }));
  if (entry) return judgeModule(entry);

  const isDependency = folder || packagesAbove(fromFile).some((above) => dependencyField(above, name));
  if (isDependency) return say("doubtful", "could not be read in its package", "Make sure that it exports mapLimit.");
  // An alias is marked by a sign, as in `@/limit`, or by a capital letter and a path, as in `Utilities/limit`.
  return PLAIN_PACKAGE_NAME.test(subpath ? name : name.toLowerCase()) && !isBundlerAlias(name, fromFile)
    ? say("wrong", "is not a package, a file or an alias of this project", choices)
    : say("doubtful", "leads to no file that Headgate can find", "The import works only if your bundler resolves it.");
}
