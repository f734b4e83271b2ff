import path from "node:path";
import { exists } from "./disk.js";
import { asObject } from "./json-file.js";
import { packagesAbove } from "./packages.js";
import { enclosingFolders } from "./paths.js";
import { tsconfigFor } from "./tsconfig.js";

/** Where the file under analysis lies, and how it is linted. */
export interface Project {
  filename: string;
  cwd: string;
  /** As the ESLint config has it. */
  sourceType?: string;
  /** The linter applies fixes once, where ESLint goes over a file up to ten times. */
  fixesInOnePass?: boolean;
  /** The host only shows reports, so a plan says what kind of rewrite there is, and leaves its edits empty. */
  withoutEdits?: boolean;
  /** The host replaces the small copy that `runtime` names with a full one before it applies a fix. */
  growsCopy?: boolean;
}

/** The nearest `relative` in the file's folder or a folder above it. */
export function findUpward(relative: string, { filename, cwd }: Project): string | undefined {
  return enclosingFolders(path.dirname(path.resolve(cwd, filename)))
    .map((folder) => path.resolve(folder, relative))
    .find(exists);
}

/** A string or boolean setting of the file's TypeScript project, as lower-case text. */
export function compilerOption(name: string, { filename, cwd }: Project): string | undefined {
  const value = asObject(tsconfigFor(path.resolve(cwd, filename))?.config.compilerOptions)[name];
  return typeof value === "string" || typeof value === "boolean" ? String(value).toLowerCase() : undefined;
}

/** TypeScript compiles `import` and `export` to CommonJS, unless it is told to leave the syntax alone. */
export function refusesModuleSyntax(project: Project): boolean {
  return (
    compilerOption("verbatimModuleSyntax", project) === "true" &&
    packageType(project) !== "module" &&
    /^(node|commonjs)/.test(compilerOption("module", project) ?? "")
  );
}

export function packageType({ filename, cwd }: Project): unknown {
  return packagesAbove(path.resolve(cwd, filename))[0]?.manifest.type;
}
