import { dirname, join, resolve } from "node:path";
import { asObject, readJsonObject, type JsonObject } from "./json-file.js";
import { enclosingFolders } from "./paths.js";

function configsAbove(file: string): { folder: string; settings: JsonObject }[] {
  return enclosingFolders(dirname(file)).flatMap((folder) => {
    const settings = readJsonObject(join(folder, "deno.json")) ?? readJsonObject(join(folder, "deno.jsonc"));
    return settings ? [{ folder, settings }] : [];
  });
}

export const isDenoProject = (file: string): boolean => configsAbove(file).length > 0;

/** The settings of `deno fmt`, where the file is in a Deno project. */
export function denoFormatting(file: string): JsonObject | undefined {
  const [nearest] = configsAbove(file);
  const settings = asObject(nearest?.settings.fmt);
  return nearest && { ...asObject(settings.options), ...settings };
}

/** The import map, a workspace member's over its root's. Targets that are paths are made absolute. */
export function denoImports(file: string): Record<string, string> {
  const entries = configsAbove(file)
    .reverse()
    .flatMap(({ folder, settings }) => {
      const mapFile = typeof settings.importMap === "string" ? resolve(folder, settings.importMap) : undefined;
      const { imports } = (mapFile && readJsonObject(mapFile)) || settings;
      const anchored = (target: string) =>
        target.startsWith(".") ? join(mapFile ? dirname(mapFile) : folder, target) : target;
      return Object.entries(asObject(imports)).map(([name, target]) => [name, anchored(String(target))]);
    });
  return Object.fromEntries(entries);
}
