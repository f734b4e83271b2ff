import { dirname, join } from "node:path";
import { namesIn, remembered } from "../disk.js";
import { atAnyDepth, globMatcher } from "../globs.js";
import { asObject, asStrings } from "../json-file.js";
import { packageIn, packagesAbove } from "../packages.js";
import { portablePath } from "../paths.js";
import { configData } from "./config-data.js";
import { editorconfigSettings } from "./editorconfig.js";
import {
  TRAILING_COMMAS,
  translate,
  USUAL_SETTINGS,
  YES_OR_NO,
  type FormatterSettings,
  type Vocabulary,
} from "./settings.js";

// oxfmt takes Prettier's options.
const CONFIG_NAME =
  /^(?:\.prettierrc(?:\.(?:json5?|ya?ml|toml|[cm]?[jt]s))?|prettier\.config\.[cm]?[jt]s|\.oxfmtrc\.jsonc?)$/;
const OXFMT_WIDTH = 100;

const VOCABULARY: Vocabulary = {
  width: ["printWidth"],
  tabWidth: ["tabWidth"],
  useTabs: ["useTabs", YES_OR_NO],
  quote: ["singleQuote", { true: "'", false: '"' }],
  semicolons: ["semi", YES_OR_NO],
  trailingCommas: ["trailingComma", TRAILING_COMMAS],
  arrowParens: ["arrowParens", { always: "always", avoid: "avoid" }],
  bracketSpacing: ["bracketSpacing", YES_OR_NO],
};

export const prettierConfigIn = remembered((folder): string | undefined => {
  const name = packageIn(folder)?.manifest.prettier
    ? "package.json"
    : namesIn(folder).find((it) => CONFIG_NAME.test(it));
  return name && join(folder, name);
});

/** The range of Prettier's versions that the project asks for, if it uses Prettier. */
export function prettierRange(file: string): string | undefined {
  const ranges = packagesAbove(file).flatMap(({ manifest }) => [manifest.devDependencies, manifest.dependencies]);
  return asStrings(ranges.map((dependencies) => asObject(dependencies).prettier))[0];
}

function configuredSettings(file: string, config: string): FormatterSettings {
  const data = configData(config);
  const matches = (globs: unknown) =>
    globMatcher(asStrings(globs).map(atAnyDepth))(portablePath(dirname(config), file));
  const overrides = [data.overrides].flat().map(asObject);
  const applying = overrides.filter(({ files, excludeFiles }) => matches(files) && !matches(excludeFiles));
  return translate(Object.assign({}, data, ...applying.map(({ options }) => asObject(options))), VOCABULARY);
}

export function prettierSettings(file: string, config: string | undefined): FormatterSettings {
  return {
    ...USUAL_SETTINGS,
    ...(/^\D*2(?:\.|$)/.test(prettierRange(file) ?? "") && { trailingCommas: "es5" }),
    ...(config && /\.oxfmtrc\.\w+$/.test(config) && { width: OXFMT_WIDTH }),
    ...editorconfigSettings(file),
    ...(config && configuredSettings(file, config)),
  };
}
