import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import ts from "typescript";
import { enclosingFolders, isWithin } from "./paths.js";

/**
 * Answers whether a module in some folder could join the TypeScript project that compiles `path`. Outside `rootDir`
 * it would fail the build, and above the sources' common folder it would move all of the output.
 */
export function compiledWith(path: string): (folder: string) => boolean {
  const configs = enclosingFolders(dirname(path)).map((folder) => join(folder, "tsconfig.json"));
  const project = findProject(path, configs);
  if (!project) return () => true;

  const sourceFolders = project.fileNames.filter((name) => !name.endsWith(".d.ts")).map((name) => resolve(name, ".."));
  const commonFolder = enclosingFolders(dirname(path)).find((folder) =>
    sourceFolders.every((it) => isWithin(folder, it)),
  );
  const included = Object.keys(project.wildcardDirectories ?? {}).map((folder) => resolve(folder));
  // A composite project must list each file. Any other also takes in what its files import.
  const takesImports = !project.options.composite && included.length === 0;
  const sourceRoot = resolve(project.options.rootDir ?? commonFolder ?? dirname(path));
  return (folder) => isWithin(sourceRoot, folder) && (takesImports || included.some((it) => isWithin(it, folder)));
}

function findProject(path: string, configs: string[], seen = new Set<string>()): ts.ParsedCommandLine | undefined {
  for (const config of configs) {
    if (seen.has(config) || !existsSync(config)) continue;
    seen.add(config);
    const project = ts.getParsedCommandLineOfConfigFile(config, undefined, {
      ...ts.sys,
      onUnRecoverableConfigFileDiagnostic: () => {},
    });
    if (project?.fileNames.some((name) => resolve(name) === path)) return project;
    const referenced = findProject(path, project?.projectReferences?.map(ts.resolveProjectReferencePath) ?? [], seen);
    if (referenced) return referenced;
  }
  return undefined;
}
