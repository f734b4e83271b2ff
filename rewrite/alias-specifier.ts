import path from "node:path";
import { pathAliases, type PathAlias } from "../project/aliases.js";
import { isSamePath, isWithin, portablePath } from "../project/paths.js";
import { resolveImport } from "../project/resolve-import.js";

export interface AliasedImport {
  specifier: string;
  /** The alias itself supplies the extension. */
  isComplete: boolean;
  /** The file's own imports through aliases, which show how it writes extensions. */
  examples: string[];
}

/** The alias through which an import of `file` goes, if any. */
export function aliasUsedBy(specifier: string, file: string): PathAlias | undefined {
  if (specifier.startsWith(".")) return undefined;
  return pathAliases(file).find(({ alias }) => {
    const [before, after] = alias.split("*");
    if (alias === "*") return resolveImport(specifier, file) !== undefined && !specifier.startsWith("@");
    return after === undefined ? specifier === alias : specifier.startsWith(before!) && specifier.endsWith(after);
  });
}

/** An alias may be known to the compiler alone, so only a file that already imports through one gets another. */
export function aliasFor(target: string, imports: string[], file: string): AliasedImport | undefined {
  const isSibling = isSamePath(path.dirname(target), path.dirname(file));
  if (isSibling && imports.some((specifier) => specifier.startsWith("./"))) return undefined;
  const examples = imports.filter((specifier) => aliasUsedBy(specifier, file));
  const used = new Set(examples.map((specifier) => aliasUsedBy(specifier, file)!.alias));
  const isOfUsedKind = (alias: string): boolean =>
    alias !== "*" && [...used].some((each) => each !== "*" && each.startsWith("#") === alias.startsWith("#"));
  const aliases = pathAliases(file);
  const candidates = [
    ...aliases.filter(({ alias }) => used.has(alias)),
    ...aliases.filter(({ alias }) => isOfUsedKind(alias)),
  ];
  for (const candidate of candidates) {
    const found = through(candidate, target);
    // Under `baseUrl`, a copy at the root would pass for the package.
    if (found && (candidate.alias !== "*" || found.specifier.includes("/"))) return { ...found, examples };
  }
  return undefined;
}

function through({ alias, target: pattern }: PathAlias, target: string): Omit<AliasedImport, "examples"> | undefined {
  const stemOf = (file: string): string => file.replace(/\.[cm]?[jt]s$/, "");
  const [folder, ending] = pattern.split("*") as [string, string?];
  if (ending === undefined)
    return isSamePath(stemOf(folder), stemOf(target)) ? { specifier: alias, isComplete: true } : undefined;
  if (!/[\\/]$/.test(folder) || stemOf(ending) !== "" || !isWithin(path.resolve(folder), target)) return undefined;
  const rest = portablePath(folder, target);
  const isComplete = ending !== "" || !alias.endsWith("*");
  return { specifier: alias.replace("*", () => (isComplete ? stemOf(rest) : rest)), isComplete };
}
