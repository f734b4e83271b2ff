import type { ParserOptions, ParserPlugin } from "@babel/parser";

const EVERYWHERE: ParserPlugin[] = [
  "estree",
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "sourcePhaseImports",
];

/** The ways to read a file with this extension, the likeliest first. */
export function* dialectsOf(extension: string, text: string): Generator<ParserOptions> {
  const isTypeScript = /tsx?$/.test(extension);
  // Only the standard's decorators may follow `export`, and only the older kind may be any expression.
  const decorators: ParserPlugin[] = /\bexport\s+(default\s+)?@/.test(text)
    ? ["decorators", "decorators-legacy"]
    : ["decorators-legacy"];
  for (const sourceType of isTypeScript ? (["module"] as const) : (["module", "script"] as const)) {
    for (const syntax of syntaxesOf(extension, text)) {
      for (const decorator of decorators) yield { sourceType, plugins: [...EVERYWHERE, ...syntax, decorator] };
    }
  }
}

function syntaxesOf(extension: string, text: string): ParserPlugin[][] {
  if (/^d\.[cm]?ts$/.test(extension)) return [[["typescript", { dts: true }]]];
  if (extension === "tsx") return [["typescript", "jsx"]];
  if (extension.endsWith("ts")) return [["typescript"]];
  const flow: ParserPlugin[] = ["flow", "jsx", "exportDefaultFrom"];
  // TypeScript's syntax covers some of what Flow has gained since Babel learnt it, such as `as`.
  const typescript: ParserPlugin[] = ["typescript", "jsx"];
  return text.includes("@flow") ? [flow, ["jsx"], typescript] : [["jsx"], flow, typescript];
}

const IMPORT_ASSERTION = /(\b(?:from|import)\s*["'][^"'\n]*["'][ \t]*)assert(?=\s*\{)/g;

/** Babel knows only the `with` that replaced an import's `assert`. Every offset stays as it is. */
export function withModernImports(code: string): string {
  return code.includes("assert") ? code.replace(IMPORT_ASSERTION, "$1with  ") : code;
}

export const SLOPPY_FAULT = /^(Strict\w+|ParamDupe|UnexpectedReservedWord)$/;

/** Faults that leave the meaning of the tree clear. TypeScript's parser lets them pass, so projects have them. */
export const TOLERATED_FAULT = new RegExp(
  `^(${[
    "Strict\\w+",
    "VarRedeclaration",
    "ParamDupe",
    "Duplicate(Export|DefaultExport|Proto|Constructor)",
    "DeclarationMissingInitializer",
    "InvalidPrivateFieldResolution",
    "UnsupportedParameterDecorator",
    "DecoratorAbstractMethod",
    "OverrideNotInSubClass",
    "InitializerNotAllowedInAmbientContext",
    "ConstInitiali[sz]erMustBe\\w+",
    "OptionalBindingPattern",
    "PatternIsOptional",
    "RestTrailingComma",
    "UnexpectedReservedWord",
  ].join("|")})$`,
);
