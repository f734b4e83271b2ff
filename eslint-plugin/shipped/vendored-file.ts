import { EXPORTED_NAMES, READABLE_CODE } from "./runtime.generated.js";

export interface VendoredForm {
  language: "ts" | "js";
  module: "esm" | "cjs";
}

// Copies in users' projects are recognised by this line, so it can never change.
const MARKER = "// Headgate's limiter, as one self-contained file. Headgate finds it by this line.";
const LICENCE = "// Copyright (c) 2026 The Headgate authors. SPDX-License-Identifier: MIT";
// Leaves room for a licence header that the project puts on top.
const MARKER_WITHIN_CHARACTERS = 4096;

function exportsText({ language, module }: VendoredForm): string {
  const names = `{ ${EXPORTED_NAMES.join(", ")} }`;
  if (module === "cjs") return `${language === "ts" ? "export" : "module.exports"} = ${names};`;
  return language === "ts" ? `export ${names};\nexport type { Budget, MapOptions };` : `export ${names};`;
}

export function vendoredFileText(form: VendoredForm): string {
  const directive = form.language === "js" && form.module === "cjs" ? '"use strict";\n' : "";
  return `${MARKER}\n${LICENCE}\n${directive}\n${READABLE_CODE[form.language]}\n\n${exportsText(form)}\n`;
}

/** Also true after a formatter, another line ending or a newer version has changed the code. */
export function isVendoredFile(text: string): boolean {
  return text
    .slice(0, MARKER_WITHIN_CHARACTERS)
    .split("\n")
    .some((line) => line.trim() === MARKER);
}
