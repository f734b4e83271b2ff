import { vendoredPath } from "../../rewrite/runtime-specifier.js";
import { exists } from "../../project/disk.js";
import { specifiersIn } from "../../project/importer-index.js";
import { dependencyField, packagesAbove, splitSpecifier } from "../../project/packages.js";
import { isSamePath, isWithin, SOURCE_FILE } from "../../project/paths.js";
import { resolveImport } from "../../project/resolve-import.js";
import { checkRuntime } from "../../project/runtime-option.js";
import { UserError } from "../../project/user-error.js";
import type { Source } from "../vocabulary.js";
import { flavourOf, type Flavour } from "./flavour.js";
import type { Delivery } from "./plan-fix.js";
import type { Survey } from "./survey.js";
import { newCopy, readCopy, serving, type Need } from "./vendored-copy.js";

/** For a `runtime` that the user chose. A missing file of the workspace becomes a copy; anything else must resolve. */
export function configuredDelivery(
  runtime: string,
  module: Flavour["module"],
  source: Source,
  need: Need,
  survey: Survey,
): Delivery {
  const path = vendoredPath(runtime, { filename: source.path, cwd: source.projectRoot });
  if (!path || exists(path)) {
    assertResolves(path ?? runtime, source);
    const file = path ?? resolveImport(runtime, source.path);
    const copy = file ? readCopy(file) : undefined;
    return { runtime: path ?? runtime, copy: copy && serving([copy], need, source.projectRoot) };
  }
  // The path may come from a workspace that is not trusted.
  if (!SOURCE_FILE.test(path) || !isWithin(source.projectRoot, path)) {
    throw new UserError(
      `The runtime ${path} does not exist. Name a .js or .ts file in the workspace, and it is created.`,
    );
  }
  const planned = survey.planned.find((copy) => isSamePath(copy.path, path));
  if (planned) return { runtime: path, copy: planned };
  // ESLint and the command import this file too, and they cannot grow it.
  return { runtime: path, copy: survey.plan(newCopy(path, flavourOf(path, syntaxOf(path) ?? module), "full")) };
}

function syntaxOf(path: string): Flavour["module"] | undefined {
  if (/\.cjs$/i.test(path)) return "cjs";
  return /\.m[jt]s$/i.test(path) ? "esm" : undefined;
}

export function assertResolves(runtime: string, source: Source): void {
  const verdict = checkRuntime(runtime, source.path);
  if (verdict.kind === "fine" || (verdict.kind === "doubtful" && isKnownToResolve(runtime, source))) return;
  throw new UserError(`${verdict.message} Nothing was changed.`);
}

/** It is a dependency, or the file imports through the same alias, which we cannot follow either but a bundler does. */
function isKnownToResolve(runtime: string, { path, text }: Source): boolean {
  const { name } = splitSpecifier(runtime);
  const aliasOf = (specifier: string) =>
    /^@\w/.test(specifier) ? splitSpecifier(specifier).name : specifier.split("/")[0];
  return (
    packagesAbove(path).some((above) => dependencyField(above, name)) ||
    specifiersIn(text).some((specifier) => aliasOf(specifier) === aliasOf(runtime) && !resolveImport(specifier, path))
  );
}
