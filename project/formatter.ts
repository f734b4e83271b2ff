import { dirname } from "node:path";
import { denoFormatting } from "./deno.js";
import { holdingStill, remembered, unlessFailing } from "./disk.js";
import { biomeConfigIn, biomeSettings } from "./formatter/biome.js";
import { editorconfigSettings } from "./formatter/editorconfig.js";
import { prettierConfigIn, prettierRange, prettierSettings } from "./formatter/prettier.js";
import { translate, USUAL_SETTINGS, YES_OR_NO, type FormatterSettings, type Vocabulary } from "./formatter/settings.js";
import { enclosingFolders } from "./paths.js";

export type { FormatterSettings };

const DENO_VOCABULARY: Vocabulary = {
  width: ["lineWidth"],
  tabWidth: ["indentWidth"],
  useTabs: ["useTabs", YES_OR_NO],
  quote: ["singleQuote", { true: "'", false: '"' }],
  semicolons: ["semiColons", YES_OR_NO],
};

const settingsFor = remembered((file): FormatterSettings | undefined => {
  for (const folder of enclosingFolders(dirname(file))) {
    // A project with both keeps Prettier for the languages that Biome lacks.
    const biomeConfig = biomeConfigIn(folder);
    const fromBiome = biomeConfig && biomeSettings(file, biomeConfig);
    if (fromBiome) return fromBiome;
    const prettierConfig = prettierConfigIn(folder);
    if (prettierConfig) return prettierSettings(file, prettierConfig);
  }
  if (prettierRange(file) !== undefined) return prettierSettings(file, undefined);
  const deno = denoFormatting(file);
  if (deno) return { ...USUAL_SETTINGS, ...translate(deno, DENO_VOCABULARY) };
  const editorconfig = editorconfigSettings(file);
  return Object.keys(editorconfig).length > 0 ? editorconfig : undefined;
});

/** All of the settings, where a formatter is in use. An .editorconfig alone gives at most the width and the indent. */
export function formatterSettings(file: string): FormatterSettings | undefined {
  return unlessFailing(() => holdingStill(() => settingsFor(file)));
}
