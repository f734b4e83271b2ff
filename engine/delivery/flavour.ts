import { packagesAbove } from "../../project/packages.js";
import { componentScripts } from "../../project/parse/component-scripts.js";
import { COMPONENT_FILE } from "../../project/paths.js";

/** What a vendored file must have in common with a file that imports it. */
export interface Flavour {
  language: "ts" | "js";
  /** The syntax that it is written in. */
  module: "esm" | "cjs";
  /** What Node takes it for. A compiler or a bundler can make this differ from the syntax. */
  format: "esm" | "cjs";
}

/** A component's language is in its `text`. */
export function flavourOf(path: string, module: Flavour["module"], text = ""): Flavour {
  const marker = /\.([cm])[jt]s$/.exec(path.toLowerCase())?.[1];
  const isEsm = marker ? marker === "m" : packagesAbove(path)[0]?.manifest.type === "module";
  const isTyped = COMPONENT_FILE.test(path)
    ? componentScripts(text, /\.svelte$/i.test(path)).some(({ extension }) => extension !== "js")
    : /\.[cm]?tsx?$/i.test(path);
  return { language: isTyped ? "ts" : "js", module, format: isEsm ? "esm" : "cjs" };
}

/** From a search of the text, for a file that is not worth a parse. */
export function likelyFlavourOf(path: string, text: string): Flavour {
  const flavour = flavourOf(path, "esm", text);
  if (flavour.format === "esm" || COMPONENT_FILE.test(path)) return flavour;
  const isCommonJs =
    flavour.language === "ts" ? /^export\s*=/m.test(text) : !/^(?:import\s*[\w{*"']|export\s)/m.test(text);
  return isCommonJs ? { ...flavour, module: "cjs" } : flavour;
}

export function isSameFlavour(one: Flavour, other: Flavour): boolean {
  return one.language === other.language && one.module === other.module && one.format === other.format;
}

/** The plainest extension that gives a new file at `stem` this flavour. */
export function extensionFor(stem: string, flavour: Flavour): string {
  const plain = `.${flavour.language}`;
  if (isSameFlavour(flavourOf(stem + plain, flavour.module), flavour)) return plain;
  return `.${flavour.format === "esm" ? "m" : "c"}${flavour.language}`;
}
