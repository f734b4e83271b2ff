import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { enclosingFolders } from "./paths.js";

/** Where the file under analysis lies, and how it is linted. */
export interface Project {
  filename: string;
  cwd: string;
  /** As the ESLint config has it. */
  sourceType?: string;
  /** The linter applies fixes once, where ESLint goes over a file up to ten times. */
  fixesInOnePass?: boolean;
}

/** The nearest `relative` in the file's folder or a folder above it. */
export function findUpward(relative: string, { filename, cwd }: Project): string | undefined {
  return enclosingFolders(path.dirname(path.resolve(cwd, filename)))
    .map((folder) => path.resolve(folder, relative))
    .find(existsSync);
}

/** A string or boolean setting in the nearest `tsconfig.json`, or in a file that it extends by a relative path. */
export function compilerOption(name: string, project: Project): string | undefined {
  const seen = new Set<string>();
  for (let file = findUpward("tsconfig.json", project); file && !seen.has(file);) {
    seen.add(file);
    const text = readIfThere(file).replace(/("(?:\\.|[^"\\])*")|\/\/.*|\/\*[^]*?\*\//g, "$1");
    const value = new RegExp(`"${name}"\\s*:\\s*"?(\\w+)`).exec(text)?.[1];
    if (value) return value.toLowerCase();
    const base = /"extends"\s*:\s*\[?\s*"(\.[^"]*?)(\.json)?"/.exec(text)?.[1];
    file = base && path.resolve(path.dirname(file), `${base}.json`);
  }
  return undefined;
}

/** TypeScript compiles `import` and `export` to CommonJS, unless it is told to leave the syntax alone. */
export function refusesModuleSyntax(project: Project): boolean {
  return (
    compilerOption("verbatimModuleSyntax", project) === "true" &&
    packageType(project) !== "module" &&
    /^(node|commonjs)/.test(compilerOption("module", project) ?? "")
  );
}

export function packageType(project: Project): unknown {
  try {
    return (JSON.parse(readIfThere(findUpward("package.json", project))) as { type?: unknown }).type;
  } catch {
    // No package.json, or a broken one: it then says nothing about the module system.
    return undefined;
  }
}

function readIfThere(file: string | undefined): string {
  try {
    return file ? readFileSync(file, "utf8").replace(/^\uFEFF/, "") : "";
  } catch {
    return "";
  }
}
