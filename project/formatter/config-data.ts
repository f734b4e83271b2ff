import { dirname, resolve } from "node:path";
import { load } from "js-yaml";
import { isFile, readText, remembered, unlessFailing } from "../disk.js";
import { exportedData } from "../exported-data.js";
import { asObject, asStrings, parseJson, type JsonObject } from "../json-file.js";
import { installedFolder, packageIn, splitSpecifier } from "../packages.js";
import { SOURCE_FILE } from "../paths.js";
import { resolveImport } from "../resolve-import.js";
import { workspacePackage } from "../workspaces.js";

const ENDINGS = ["", ".js", ".json", ".cjs", ".mjs", "/index.js", "/index.json"];

/** The file of a config that another one names, which may be in an installed package. */
export function sharedConfigFile(specifier: string, from: string): string | undefined {
  const { name, subpath } = splitSpecifier(specifier);
  const isPath = specifier.startsWith(".");
  const folder = isPath ? dirname(from) : (workspacePackage(name, from)?.folder ?? installedFolder(name, from));
  if (!folder) return undefined;
  const { exports, main } = isPath ? {} : (packageIn(folder)?.manifest ?? {});
  const exported = asObject(exports)[subpath ? `./${subpath}` : "."] ?? exports;
  const stems = asStrings(isPath ? specifier : [exported, asObject(exported).default, subpath || main, "index"]);
  const candidates = stems.flatMap((stem) => ENDINGS.map((ending) => resolve(folder, stem + ending)));
  return candidates.find(isFile) ?? resolveImport(specifier, from);
}

function dataIn(path: string, seen: string[]): unknown {
  const text = readText(path);
  if (text === undefined || seen.includes(path)) return undefined;
  const imported = (specifier: string): unknown => {
    const file = sharedConfigFile(specifier, path);
    return file && dataIn(file, [...seen, path]);
  };
  if (SOURCE_FILE.test(path)) return exportedData(text, path, imported);
  if (path.endsWith(".json5")) return exportedData(`export default (${text}\n)`, `${path}.mjs`, imported);
  if (path.endsWith(".toml")) return unlessFailing(() => load(text.split(/^\[/m)[0]!.replace(/\s*=\s*/g, ": ")));
  const json = parseJson(text);
  const data = json.fault ? (unlessFailing(() => load(text)) ?? json.value) : json.value;
  const settings = path.endsWith("package.json") ? asObject(data).prettier : data;
  // A config that is only a string names a shared one.
  return typeof settings === "string" ? imported(settings) : settings;
}

/** A formatter's config in any of its forms. Of TOML, only the keys before the first table are read. */
export const configData = remembered((path): JsonObject => asObject(dataIn(path, [])));
