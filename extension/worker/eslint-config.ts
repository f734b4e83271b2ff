// ESLint's config is a program, and no editor runs a project's code. So it is only searched.
import { dirname, join } from "node:path";
import { RULE_ID, type RuleOptions } from "../../engine/vocabulary.js";
import { CONFIG_KEYS, unmetBy } from "../../project/config-schema.js";
import { CONFIG_NAME } from "../../project/config.js";
import { isFile, namesIn, readText } from "../../project/disk.js";
import { parseJson } from "../../project/json-file.js";
import { DEFAULT_OPTIONS } from "../../project/options.js";
import { enclosingFolders } from "../../project/paths.js";
import { createFile } from "../../project/write-file.js";

const ESLINT_CONFIG = /^(?:eslint\.config\.[cm]?[jt]s|\.eslintrc(?:\.(?:c?js|json|ya?ml))?|package\.json)$/;
const NAMES_OUR_RULE = /\bheadgate\/(?:no-|eslint-plugin)/;
const LITERAL = String.raw`\d[\d_]*|true|false|"[^"\n]*"|'[^'\n]*'|\[[^\]]*\]`;

/** The nearest ESLint config above a file that names our rule, if the file has no headgate.json. */
export function eslintConfigAlone(path: string): string | undefined {
  const folders = enclosingFolders(dirname(path));
  if (folders.some((folder) => isFile(join(folder, CONFIG_NAME)))) return undefined;
  return folders
    .flatMap((folder) => namesIn(folder).flatMap((name) => (ESLINT_CONFIG.test(name) ? join(folder, name) : [])))
    .find((config) => {
      const text = readText(config) ?? "";
      return NAMES_OUR_RULE.test(config.endsWith("package.json") ? (text.split('"eslintConfig"')[1] ?? "") : text);
    });
}

/** Writes a headgate.json beside an ESLint config, with the options that are spelled out there. Gives its path. */
export function createConfig(eslintConfig: string): string {
  const path = join(dirname(eslintConfig), CONFIG_NAME);
  createFile(path, `${JSON.stringify(literalOptions(readText(eslintConfig) ?? ""), undefined, 2)}\n`);
  return path;
}

function literalOptions(config: string): Partial<RuleOptions> {
  const code = config.replace(/^\s*\/\/.*/gm, "");
  const object = new RegExp(String.raw`${RULE_ID}["']\s*:\s*\[[^{\]]*\{([^}]*)\}`).exec(code)?.[1] ?? "";
  const entries = object.matchAll(new RegExp(String.raw`(\w+)["']?\s*:\s*(${LITERAL})(?=\s*(?:,|//|$))`, "g"));
  return Object.fromEntries(
    [...entries].flatMap(([, key = "", literal = ""]) => {
      const { value, fault } = parseJson(
        /^\d/.test(literal) ? literal.replaceAll("_", "") : literal.replaceAll("'", '"'),
      );
      return Object.hasOwn(DEFAULT_OPTIONS, key) && !fault && !unmetBy(value, CONFIG_KEYS[key]!) ? [[key, value]] : [];
    }),
  );
}
