import { dirname, join, resolve } from "node:path";
import { CONFIG_KEYS, unmetBy } from "./config-schema.js";
import { isFile, isFolder, readText, remembered } from "./disk.js";
import { globList } from "./globs.js";
import { isObject, parseJson, type JsonObject } from "./json-file.js";
import type { Options } from "./options.js";
import { enclosingFolders, portablePath, SOURCE_FILE } from "./paths.js";
import { UserError } from "./user-error.js";

export const CONFIG_NAME = "headgate.json";

/** `byKey` says which keys are at fault, and what is wrong with each. `faultsOf` finds their places. */
export class ConfigError extends UserError {
  constructor(
    readonly file: string,
    readonly fault: string,
    readonly byKey: [key: string, fault: string][] = [],
  ) {
    super(`${file}: ${fault}`);
  }
}

export interface Config {
  file: string;
  folder: string;
  /** Only those that the file sets. A `runtime` that is a path is made absolute. */
  options: Partial<Options>;
  ignores(file: string): boolean;
}

function faultIn(key: string, value: unknown): string | undefined {
  if (!Object.hasOwn(CONFIG_KEYS, key)) {
    const known = Object.keys(CONFIG_KEYS).filter((name) => name !== "$schema");
    return `there is no key ${JSON.stringify(key)}. The keys are ${known.join(", ")}.`;
  }
  const wanted = unmetBy(value, CONFIG_KEYS[key]!);
  return wanted && `"${key}" must be ${wanted}, not ${JSON.stringify(value)}.`;
}

function readSettings(file: string): JsonObject {
  const text = readText(file);
  if (text === undefined)
    throw new ConfigError(file, "it cannot be read as text. Check its permissions, and save it as UTF-8.");
  const { value = {}, fault } = parseJson(text);
  if (fault) throw new ConfigError(file, `it is not valid JSON (${fault}).`);
  if (!isObject(value)) throw new ConfigError(file, `it must hold an object, such as { "concurrency": 8 }.`);
  const faults = Object.entries(value).flatMap(([key, setting]): ConfigError["byKey"] => {
    const wrong = faultIn(key, setting);
    return wrong ? [[key, wrong]] : [];
  });
  if (faults.length > 0) throw new ConfigError(file, faults.map(([, wrong]) => wrong).join(" "), faults);
  return value;
}

/** `pkg/limit.js` is a package's file, unless the folder has a `pkg`. */
function anchoredRuntime(runtime: string, folder: string): string {
  const written = runtime.replaceAll("\\", "/");
  const [first = ""] = written.split("/");
  const isInFolder = SOURCE_FILE.test(written) && (isFile(join(folder, first)) || isFolder(join(folder, first)));
  return /^\.\.?\//.test(written) || isInFolder ? resolve(folder, written) : runtime;
}

const readConfig = remembered((file): Config => {
  const folder = dirname(file);
  const { ignore = [], ...settings } = readSettings(file);
  delete settings.$schema;
  const options = settings as Partial<Options>;
  if (options.runtime) options.runtime = anchoredRuntime(options.runtime, folder);
  const isListed = globList(ignore as string[]);
  return { file, folder, options, ignores: (path) => isListed(portablePath(folder, resolve(path))) };
});

/** The nearest `headgate.json` above a file. Throws a `ConfigError` if that one is wrong. */
export function configFor(file: string): Config | undefined {
  const nearest = enclosingFolders(dirname(resolve(file)))
    .map((folder) => join(folder, CONFIG_NAME))
    .find(isFile);
  return nearest === undefined ? undefined : readConfig(nearest);
}
