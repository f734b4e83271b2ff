import { existsSync } from "node:fs";
import { INLINE_HELPER_NAME } from "../../eslint-plugin/rewrite/inline-runtime.js";
import { vendoredPath } from "../../eslint-plugin/rewrite/runtime-specifier.js";
import { check, editsFor } from "../engine.js";
import { isSafe, SOURCE_FILE, type Edit, type Finding, type FixRequest, type Source } from "../vocabulary.js";
import { flavourOf, type Flavour } from "./flavour.js";
import { isWithin } from "../../project/paths.js";
import { dependsOnHeadgate, isHeadgateInstalled, PACKAGE_NAME } from "../../project/packages.js";
import { placesFor } from "./places.js";
import { chooseCopy, importedCopy, newCopy, readCopy, type VendoredCopy } from "./vendored-copy.js";

const IMPORTS_PACKAGE = /(?:\bfrom\s*|\brequire\()["']headgate["']/;
const UNUSED_NAME = "headgate-import-probe";

export interface FixPlan {
  edits: Edit[];
  /** The file that the edits import the limiter from, where it is a vendored one. */
  copy?: VendoredCopy;
}

/** The edits for a request, with an import that resolves. `known` are the copies that the same edit already uses. */
export function planFix(source: Source, request: FixRequest, known: VendoredCopy[] = []): FixPlan {
  if (request.kind === "ignore") return { edits: editsFor(source, request) };

  const { findings, options } = check(source);
  const { runtime } = options;
  const lacksPackage = runtime === PACKAGE_NAME && !usesPackage(source);
  const configured = vendoredPath(runtime, { filename: source.path, cwd: source.projectRoot });
  if (!lacksPackage && !configured) return { edits: editsFor(source, request) };

  const importing = (from: string, asked = request) =>
    editsFor({ ...source, overrides: { ...source.overrides, runtime: from } }, asked);
  // The rule decides between `import` and `require`, so see what it writes.
  const one = request.kind === "all" ? firstSafeFix(findings) : request;
  const probe = one ? importing(UNUSED_NAME, one).map(({ text }) => text) : [];
  if (probe.length === 0) return { edits: [] };
  const module = new RegExp(`require\\(["'\`]${UNUSED_NAME}`).test(probe.join()) ? "cjs" : "esm";

  if (configured) return { edits: importing(configured), copy: configuredCopy(configured, module, source, known) };
  if (source.text.includes(`function ${INLINE_HELPER_NAME}`)) return { edits: importing("inline") };
  const copy =
    importedCopy(source) ??
    chooseCopy(flavourOf(source.path, module), placesFor(source.path, source.projectRoot), known);
  return { edits: importing(copy?.path ?? "inline"), copy };
}

function firstSafeFix(findings: Finding[]): FixRequest | undefined {
  const finding = findings.find(isSafe);
  return finding && { kind: "limit", at: finding.start };
}

function usesPackage({ path, text }: Source): boolean {
  return dependsOnHeadgate(path) || (IMPORTS_PACKAGE.test(text) && isHeadgateInstalled(path));
}

function configuredCopy(path: string, module: Flavour["module"], source: Source, known: VendoredCopy[]) {
  if (existsSync(path)) return readCopy(path);
  // The path may come from a workspace that is not trusted.
  if (!SOURCE_FILE.test(path) || !isWithin(source.projectRoot, path)) {
    throw new Error(`The runtime ${path} does not exist. Name a .js or .ts file in the workspace, and it is created.`);
  }
  const syntax = /\.cjs$/.test(path) ? "cjs" : /\.m[jt]s$/.test(path) ? "esm" : module;
  return known.find((copy) => copy.path === path) ?? newCopy(path, flavourOf(path, syntax));
}
