// From a path as an import or a manifest writes it to the source file that it means.
import { join, resolve } from "node:path";
import { resolveExports, resolveImports, type PathConditionsMap } from "resolve-pkg-maps";
import { firstOf } from "./first-of.js";
import { isFile, isFolder, unlessFailing } from "./disk.js";
import { asStrings } from "./json-file.js";
import { packageIn, type Package } from "./packages.js";
import { COMPONENT_FILE, DECLARATION_FILE, isWithin, portablePath, SOURCE_FILE } from "./paths.js";
import { readTsconfig } from "./tsconfig.js";

const TYPESCRIPT = [".ts", ".tsx", ".mts", ".cts"];
const JAVASCRIPT = [".js", ".jsx", ".mjs", ".cjs"];
const COMPILED_FROM: Record<string, string[]> = {
  ".js": [".ts", ".tsx", ".jsx"],
  ".jsx": [".tsx"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};
const OUTPUT_FOLDER = /^(?:(?:dist|build|out|lib|esm?|cjs|types)\/)+/;
const SOURCE_FOLDERS = ["src", "source", "lib"];
const CONDITION_SETS = [["source", "development", "import"], ["import"], ["require"], ["types"], ["browser"]];

/** What the importing file adds to the rules. */
export interface Importer {
  /** It decides between `a.ts` and an `a.js` beside it, as the compiler or Node would. */
  language: "ts" | "js";
  /** Its tsconfig's `moduleSuffixes`. */
  suffixes?: string[];
  /** Its tsconfig's `customConditions`. */
  conditions?: string[];
}

const isSource = (path: string): boolean =>
  (SOURCE_FILE.test(path) || COMPONENT_FILE.test(path)) && !DECLARATION_FILE.test(path) && isFile(path);

function fileAt(path: string, { language, suffixes = [] }: Importer): string | undefined {
  const written = /\.\w+$/.exec(path)?.[0] ?? "";
  const sources = (COMPILED_FROM[written] ?? []).map((extension) => path.slice(0, -written.length) + extension);
  const named = language === "ts" ? [...sources, path] : [path, ...sources];
  const extensions = language === "ts" ? [...TYPESCRIPT, ...JAVASCRIPT] : [...JAVASCRIPT, ...TYPESCRIPT];
  const files = [...named, ...extensions.map((extension) => path + extension)];
  const suffixed = files.flatMap((file) => suffixes.map((suffix) => file.replace(/(?=\.\w+$)/, () => suffix)));
  return [...suffixed, ...files].find(isSource);
}

const fileOrIndexAt = (path: string, importer: Importer): string | undefined =>
  fileAt(path, importer) ?? fileAt(join(path, "index"), importer);

export function folderModule(folder: string, importer: Importer): string | undefined {
  if (!isFolder(folder)) return undefined;
  const inner = packageIn(folder);
  return (inner && mainModule(inner, importer)) ?? fileAt(join(folder, "index"), importer);
}

export function moduleAt(path: string, importer: Importer): string | undefined {
  return fileAt(path, importer) ?? folderModule(path, importer);
}

/** Where the source of a build's output would be, without an extension. */
function sourceStems(output: string, folder: string): string[] {
  const stem = output.replace(/(?:\.d)?(?:\.(?:cjs|esm?|umd))?\.[cm]?[jt]sx?$/, "");
  const roots = SOURCE_FOLDERS.map((name) => join(folder, name));
  const configured = ["tsconfig.json", "tsconfig.build.json"].flatMap((name) => {
    const { outDir, rootDir } = readTsconfig(join(folder, name))?.config.compilerOptions ?? {};
    const [outFolder] = asStrings(outDir).map((it) => resolve(folder, it));
    if (!outFolder || !isWithin(outFolder, stem)) return [];
    const candidates = [...asStrings(rootDir).map((it) => resolve(folder, it)), ...roots, folder];
    return candidates.map((root) => join(root, portablePath(outFolder, stem)));
  });
  const relative = portablePath(folder, stem);
  if (!OUTPUT_FOLDER.test(relative)) return [...configured, stem];
  return [...configured, ...[...roots, folder].map((root) => join(root, relative.replace(OUTPUT_FOLDER, "")))];
}

/** The source behind a path in a manifest. It is preferred to a build's output, which may be missing or stale. */
function targetModule(target: string, { folder }: Package, importer: Importer): string | undefined {
  const path = resolve(folder, target);
  const written = fileOrIndexAt(path, importer);
  // `lib` is as often written by hand as built.
  const looksBuilt = /^(?:dist|build|out)\//.test(portablePath(folder, path));
  const source = firstOf(sourceStems(path, folder), (stem) => fileOrIndexAt(stem, { ...importer, language: "ts" }));
  if (!written || !source) return written ?? source;
  return looksBuilt || (/\.[cm]?tsx?$/.test(source) && !/\.[cm]?tsx?$/.test(written)) ? source : written;
}

function mainModule(owner: Package, importer: Importer): string | undefined {
  const { source, main, module, types } = owner.manifest;
  return firstOf(asStrings([source, main, module, types]), (target) => targetModule(target, owner, importer));
}

/** What a package's `exports` or `imports` gives for a request, under each set of conditions in turn. */
function mappedTargets(lookUp: typeof resolveImports, map: unknown, request: string, importer: Importer): string[] {
  const always = [...(importer.conditions ?? []), "node"];
  const under = (conditions: string[]) => lookUp(map as PathConditionsMap, request, [...conditions, ...always]);
  return [...new Set(CONDITION_SETS.flatMap((conditions) => unlessFailing(() => under(conditions)) ?? []))];
}

/** The source file behind `name/subpath`, for a package of the project. */
export function exportedModule(owner: Package, subpath: string, importer: Importer): string | undefined {
  const { exports } = owner.manifest;
  const inPackage = (target: string) => targetModule(target, owner, importer);
  const declared = exports ? mappedTargets(resolveExports, exports, subpath, importer) : undefined;
  if (declared?.length === 0) return undefined;
  const entry = declared ? firstOf(declared, inPackage) : undefined;
  const main = declared || subpath ? undefined : mainModule(owner, importer);
  // A bundler names its output freely, and its sources are usually named as they are exported.
  const stem = subpath || "index";
  return entry ?? main ?? firstOf([stem, `src/${stem}`], inPackage);
}

/** The source file behind `#name`. `imports` may also lead to a package, which `resolvePackage` is asked about. */
export function privateModule(
  owner: Package,
  specifier: string,
  importer: Importer,
  resolvePackage: (specifier: string) => string | undefined,
): string | undefined {
  return firstOf(mappedTargets(resolveImports, owner.manifest.imports, specifier, importer), (target) =>
    target.startsWith(".") ? targetModule(target, owner, importer) : resolvePackage(target),
  );
}
