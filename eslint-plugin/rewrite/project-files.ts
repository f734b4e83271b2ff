import { existsSync, readFileSync } from "node:fs";
import path from "node:path";

/** Where the file under analysis lies. */
export interface Project {
  filename: string;
  cwd: string;
  /** As the ESLint config has it. */
  sourceType?: string;
}

/** The nearest `relative` in the file's folder or a folder above it. */
export function findUpward(relative: string, { filename, cwd }: Project): string | undefined {
  for (let folder = path.dirname(path.resolve(cwd, filename)); ; folder = path.dirname(folder)) {
    const candidate = path.resolve(folder, relative);
    if (existsSync(candidate)) return candidate;
    if (folder === path.dirname(folder)) return undefined;
  }
}

/** A string or boolean setting in the nearest `tsconfig.json`, which may hold comments. */
export function compilerOption(name: string, project: Project): string | undefined {
  const text = readNearest("tsconfig.json", project).replace(/("(?:\\.|[^"\\])*")|\/\/.*|\/\*[^]*?\*\//g, "$1");
  return new RegExp(`"${name}"\\s*:\\s*"?(\\w+)`).exec(text)?.[1]?.toLowerCase();
}

export function packageType(project: Project): unknown {
  try {
    return (JSON.parse(readNearest("package.json", project)) as { type?: unknown }).type;
  } catch {
    // No package.json, or a broken one: it then says nothing about the module system.
    return undefined;
  }
}

function readNearest(name: string, project: Project): string {
  const file = findUpward(name, project);
  try {
    return file ? readFileSync(file, "utf8").replace(/^\uFEFF/, "") : "";
  } catch {
    return "";
  }
}
