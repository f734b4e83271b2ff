import type { JsonObject } from "../json-file.js";

export interface FormatterSettings {
  width?: number;
  tabWidth?: number;
  useTabs?: boolean;
  quote?: "'" | '"';
  semicolons?: boolean;
  trailingCommas?: "all" | "es5" | "none";
  arrowParens?: "always" | "avoid";
  bracketSpacing?: boolean;
}

/** For each setting, the name that a formatter gives it, and what each of its values means. A number means itself. */
export type Vocabulary = {
  [Setting in keyof FormatterSettings]?: [name: string, meanings?: Record<string, FormatterSettings[Setting]>];
};

export const YES_OR_NO = { true: true, false: false };
export const INDENT_STYLES = { tab: true, space: false };
export const TRAILING_COMMAS = { all: "all", es5: "es5", none: "none" } as const;

/** What Prettier does when told nothing. Biome and Deno follow it in most things. */
export const USUAL_SETTINGS: Required<FormatterSettings> = {
  width: 80,
  tabWidth: 2,
  useTabs: false,
  quote: '"',
  semicolons: true,
  trailingCommas: "all",
  arrowParens: "always",
  bracketSpacing: true,
};

/** Only the settings that `options` gives a valid value. */
export function translate(options: JsonObject, vocabulary: Vocabulary): FormatterSettings {
  const entries = Object.entries(vocabulary).flatMap(([setting, [name, meanings]]) => {
    const written = String(options[name]);
    if (meanings) return Object.hasOwn(meanings, written) ? [[setting, meanings[written]]] : [];
    return /^[1-9]\d*$/.test(written) ? [[setting, Number(written)]] : [];
  });
  return Object.fromEntries(entries);
}
