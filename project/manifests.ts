import { readFileSync } from "node:fs";
import path from "node:path";
import { enclosingFolders } from "./paths.js";

type Dependencies = Record<string, string> | undefined;

export interface Manifest {
  type?: string;
  dependencies?: Dependencies;
  optionalDependencies?: Dependencies;
  peerDependencies?: Dependencies;
  devDependencies?: Dependencies;
}

/** Each readable package.json in or above `folder`, nearest first. */
export function manifestsAbove(folder: string): Manifest[] {
  return enclosingFolders(folder).flatMap((candidate) => {
    try {
      return JSON.parse(readFileSync(path.join(candidate, "package.json"), "utf8").replace(/^\uFEFF/, "")) ?? [];
    } catch {
      return [];
    }
  });
}
