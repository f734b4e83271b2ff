import { dirname, join } from "node:path";
import { isFile } from "../disk.js";
import { globList } from "../globs.js";
import { asObject, asStrings, type JsonObject } from "../json-file.js";
import { enclosingFolders, portablePath } from "../paths.js";
import { configData, sharedConfigFile } from "./config-data.js";
import { editorconfigSettings } from "./editorconfig.js";
import {
  INDENT_STYLES,
  TRAILING_COMMAS,
  translate,
  USUAL_SETTINGS,
  YES_OR_NO,
  type FormatterSettings,
  type Vocabulary,
} from "./settings.js";

const VOCABULARY: Vocabulary = {
  width: ["lineWidth"],
  tabWidth: ["indentWidth"],
  useTabs: ["indentStyle", INDENT_STYLES],
  quote: ["quoteStyle", { single: "'", double: '"' }],
  semicolons: ["semicolons", { always: true, asNeeded: false }],
  trailingCommas: ["trailingCommas", TRAILING_COMMAS],
  arrowParens: ["arrowParentheses", { always: "always", asNeeded: "avoid" }],
  bracketSpacing: ["bracketSpacing", YES_OR_NO],
};

export const biomeConfigIn = (folder: string): string | undefined =>
  ["biome.json", "biome.jsonc"].map((name) => join(folder, name)).find(isFile);

/** `//` stands for the monorepo's root config. */
function baseFile(specifier: string, config: string): string | undefined {
  if (specifier !== "//") return sharedConfigFile(specifier, config) ?? sharedConfigFile(`./${specifier}`, config);
  return enclosingFolders(dirname(config)).slice(1).map(biomeConfigIn).find(Boolean);
}

/** The parts of a config that apply to a file, weakest first. Biome follows `extends` for one step only. */
function layers(file: string, config: string): JsonObject[] {
  const bases = asStrings(configData(config).extends).flatMap((specifier) => baseFile(specifier, config) ?? []);
  const configs = [...bases, config].map(configData);
  const covers = (globs: unknown) => globList(asStrings(globs))(portablePath(dirname(config), file));
  const overrides = configs.flatMap((data) => [data.overrides].flat().map(asObject));
  return [
    ...configs,
    ...overrides.filter(({ includes, include, ignore }) => covers(includes ?? include) && !covers(ignore)),
  ];
}

/** Nothing, where Biome only lints. */
export function biomeSettings(file: string, config: string): FormatterSettings | undefined {
  const applying = layers(file, config);
  const general = applying.map(({ formatter }) => asObject(formatter));
  const forScripts = applying.map(({ javascript }) => asObject(asObject(javascript).formatter));
  const options: JsonObject = Object.assign({}, ...general, ...forScripts);
  if (options.enabled === false) return undefined;
  return {
    ...USUAL_SETTINGS,
    useTabs: true,
    ...(options.useEditorconfig === true && editorconfigSettings(file)),
    ...translate({ trailingCommas: options.trailingComma, ...options }, VOCABULARY),
  };
}
