// Which of a project's files run while its packages are being installed?
import { extname, join, resolve } from "node:path";
import picomatch from "picomatch";
import { isFile, readText, remembered } from "./disk.js";
import { specifiersIn } from "./importer-index.js";
import { asObject } from "./json-file.js";
import { dependencyField, owningPackage, PACKAGE_NAME, packageIn, packagesAbove, type Package } from "./packages.js";
import { pathKey, SOURCE_FILE } from "./paths.js";
import { resolveImport } from "./resolve-import.js";
import { workspaceMembers } from "./workspaces.js";

/** The scripts `preinstall`, `postprepare` and so on run around these. npm runs `prepublish` on an install too. */
const HOOKS = ["install", "prepare", "prepublish", "dependencies", "pnpm:devPreinstall"];
/** The others run once their package has its `dependencies`, though maybe not its `devDependencies`. */
const EARLY_HOOKS = ["preinstall", "pnpm:devPreinstall"];
const HOOK_FILES = [".pnpmfile.cjs", ".pnpmfile.mjs", "pnpmfile.js"];

const INTERPRETERS = /^(node|tsx|ts-node(-esm)?|babel-node|vite-node|jiti|esno|zx|bun|deno|sh|bash|zsh)$/;
const SCRIPT_RUNNERS = /^(npm|pnpm|yarn|bun|npm-run-all2?|run-[sp]|concurrently|lerna|turbo|node)$/;
/** These pick the scripts of other packages. */
const OTHER_PACKAGES = /^(-[rwFC]|--(recursive|workspaces?|filter|prefix|cwd|dir)(=.*)?|-ws|workspaces?|lerna|turbo)$/;
const PRELOADS = /^(-r|--require|--import|--loader)$/;
const TYPE_IMPORTS = /^\s*(import|export)\s+type\s[^;"']*["'][^"']*["']/gm;

/** A file that a hook runs, through any number of the project's scripts. */
export function isInstallScript(file: string): boolean {
  return packagesAbove(file).some(({ folder }) => installScriptsOf(folder).has(pathKey(file)));
}

/** Such a file, or one that it imports, where Headgate may be missing when the hook runs. */
export function runsDuringInstall(file: string): boolean {
  const owner = owningPackage(file);
  const filesLoaded = owner && alwaysGetsHeadgate(owner) ? loadedBeforeHeadgate : loadedByAnyHook;
  return packagesAbove(file).some(({ folder }) => filesLoaded(folder).has(pathKey(file)));
}

const alwaysGetsHeadgate = (owner: Package): boolean => dependencyField(owner, PACKAGE_NAME) === "dependencies";

const installScriptsOf = remembered((root) => scriptsOfHooks(root, () => HOOKS));
const loadedByAnyHook = remembered((root) => withImports(installScriptsOf(root)));
const loadedBeforeHeadgate = remembered((root) =>
  withImports(scriptsOfHooks(root, (owner) => (alwaysGetsHeadgate(owner) ? EARLY_HOOKS : HOOKS))),
);

function withImports(scripts: Map<string, string>): Set<string> {
  const files = new Set(scripts.values());
  // Grows as it is read.
  for (const file of files) {
    for (const specifier of specifiersIn((readText(file) ?? "").replace(TYPE_IMPORTS, ""))) {
      const imported = resolveImport(specifier, file);
      if (imported) files.add(imported);
    }
  }
  return new Set([...files].map((file) => pathKey(file)));
}

/** For the hooks of a package and of its workspaces. The paths, by their keys. */
function scriptsOfHooks(root: string, hooksOf: (owner: Package) => string[]): Map<string, string> {
  const packages = [packageIn(root)!, ...workspaceMembers(root)];
  const search = new ScriptSearch(packages);
  for (const each of packages) for (const hook of hooksOf(each)) search.followScripts(hook, each);
  const files = [...HOOK_FILES.map((name) => join(root, name)).filter(isFile), ...search.files];
  return new Map(files.map((file) => [pathKey(file), file]));
}

class ScriptSearch {
  readonly files = new Set<string>();
  private readonly followed = new Set<string>();

  constructor(private readonly packages: Package[]) {}

  /** `pattern` is a script's name, or a glob such as `setup:*`. */
  followScripts(pattern: string, { folder, manifest }: Package): void {
    const names = [pattern, `pre${pattern}`, `post${pattern}`];
    for (const [name, command] of Object.entries(asObject(manifest.scripts))) {
      const isNamed = pattern.includes("*") ? picomatch.isMatch(name, names) : names.includes(name);
      if (isNamed && this.isNew(`${folder}\0${name}`)) this.followCommands(String(command), folder);
    }
  }

  private followCommands(text: string, start: string): void {
    let folder = start;
    // Code that is given as text: `node -e "try { require('./setup') } catch {}"`.
    for (const specifier of specifiersIn(text.replaceAll("\\", ""))) this.followFile(specifier, start);
    for (const command of text.split(/[;&|\n()]+/)) {
      const words = command.split(/[\s"']+/).filter((word) => word && !/^\w+=/.test(word));
      if (words[0] === "cd" && words[1]) folder = resolve(folder, words[1]);
      for (const word of filesRunBy(words)) this.followFile(word, folder);
      this.followScriptsRunBy(words, folder);
    }
  }

  private followScriptsRunBy(words: string[], folder: string): void {
    const runner = words.findIndex((word) => SCRIPT_RUNNERS.test(word));
    if (runner < 0 || (words[runner] === "node" && !words.includes("--run"))) return;
    const given = words.slice(runner + 1);
    for (const owner of this.packagesPickedBy(words, folder))
      for (const name of given) this.followScripts(name.replace(/^(npm|pnpm|yarn|bun):/, ""), owner);
  }

  private packagesPickedBy(words: string[], folder: string): Package[] {
    if (!words.some((word) => OTHER_PACKAGES.test(word)))
      return packagesAbove(join(folder, "package.json")).slice(0, 1);
    const values = words.map((word) => word.replace(/^--\w+=/, ""));
    const named = [
      ...this.packages.filter(({ manifest }) => values.includes(String(manifest.name))),
      ...values.flatMap((value) => packageIn(resolve(folder, value)) ?? []),
    ];
    return named.length > 0 ? named : this.packages;
  }

  private followFile(name: string, folder: string): void {
    const path = resolve(folder, name);
    if (isShellScript(path)) {
      if (this.isNew(path)) this.followCommands(readText(path) ?? "", folder);
      return;
    }
    const file = isFile(path) ? path : resolveImport(path, join(folder, "script.js"));
    if (file && (SOURCE_FILE.test(file) || !extname(file))) this.files.add(file);
  }

  private isNew(key: string): boolean {
    return !this.followed.has(key) && !!this.followed.add(key);
  }
}

const isShellScript = (path: string): boolean => /\.(ba|z)?sh$/.test(path);

/** A file that is only given to a tool, as in `tsc src/index.ts`, does not run. Nor do a script's own arguments. */
function filesRunBy(words: string[]): string[] {
  const interpreter = words.findIndex((word) => INTERPRETERS.test(word));
  if (interpreter < 0) return words.slice(0, 1).filter((word) => word.includes("/"));
  const given = words.slice(interpreter + 1);
  if (/^(build|compile|bundle|x)$/.test(given[0] ?? "")) return [];
  const script = given.findIndex(
    (word, index) => /^[^-].*[./]/.test(word) && !/\.(json|env)$/.test(word) && !PRELOADS.test(given[index - 1] ?? ""),
  );
  return given.slice(0, script < 0 ? undefined : script + 1).map((word) => word.replace(/^--\w+=/, ""));
}
