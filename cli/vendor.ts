import path from "node:path";
import { isUntouched, isVendoredFile, vendoredFileText, type VendoredForm } from "../rewrite/shipped/vendored-file.js";
import { readText } from "../project/disk.js";
import { formatterSettings } from "../project/formatter.js";
import { relativeSpecifier } from "../project/paths.js";
import { packageType, refusesModuleSyntax } from "../project/project-files.js";
import { readSource } from "../project/source-file.js";
import { causeOf, UserError } from "../project/user-error.js";
import { createFile, replaceFile } from "../project/write-file.js";

const SIZES = ["small", "full"] as const;
const FORM_NAMES = { ts: "TypeScript", js: "JavaScript", esm: "ES module", cjs: "CommonJS" };

function formOf(file: string): VendoredForm {
  const [, system, language] = /(?<!\.d)\.([cm]?)([jt]s)$/.exec(file) ?? [];
  if (language !== "js" && language !== "ts") {
    throw new UserError(`The name must end in .js, .mjs, .cjs, .ts, .mts or .cts, and ${file} does not.`);
  }
  if (system) return { language, module: system === "c" ? "cjs" : "esm" };
  const project = { filename: file, cwd: process.cwd() };
  if (packageType(project) === "module") return { language, module: "esm" };
  return { language, module: language === "js" || refusesModuleSyntax(project) ? "cjs" : "esm" };
}

/** A copy that a fix created holds nothing of the user's, for as long as it is untouched. */
function replaceFolded(file: string, text: string, form: VendoredForm): boolean {
  const read = readSource(file);
  if (read.kind !== "text" || !SIZES.some((size) => isUntouched(read.text, { ...form, size }))) return false;
  replaceFile(file, text, read.bytes);
  return true;
}

/** No other copy is overwritten: the user may have edited it. */
function writeUnlessThere(file: string, form: VendoredForm): "written" | "current" {
  const text = vendoredFileText(form);
  try {
    if (createFile(path.resolve(file), text) || replaceFolded(path.resolve(file), text, form)) return "written";
  } catch (error) {
    throw new UserError(`Could not write ${file}: ${causeOf(error)}`);
  }
  const present = readText(path.resolve(file)) ?? "";
  if (present.replaceAll("\r\n", "\n") === text) return "current";
  throw new UserError(
    isVendoredFile(present)
      ? `${file} is an edited or older copy of the limiter. To replace it, delete it and run this again.`
      : `${file} already exists and was left alone. Choose another name.`,
  );
}

export function vendor(file: string): void {
  const form = formOf(file);
  const semicolon = formatterSettings(path.resolve(file))?.semicolons;
  const state = writeUnlessThere(file, { ...form, semicolon });
  const kind = `${FORM_NAMES[form.language]}, ${FORM_NAMES[form.module]}`;
  const runtime = JSON.stringify(relativeSpecifier(process.cwd(), path.resolve(file)));
  console.log(`${state === "written" ? `Wrote ${file}` : `${file} is up to date`} (${kind}).
To have the fix import it, set \`runtime\` in a headgate.json in this folder:
  { "runtime": ${runtime} }
or in ESLint's config:
  "headgate/no-unbounded-promise-all": ["error", { runtime: ${runtime} }]
or run:
  headgate --fix --runtime ${runtime}`);
}
