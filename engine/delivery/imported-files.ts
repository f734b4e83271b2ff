import type { TSESTree } from "@typescript-eslint/utils";
import { specifiersIn } from "../../project/importer-index.js";
import { parse, type Code } from "../../project/parse/parse.js";
import { resolveImport } from "../../project/resolve-import.js";

export function filesSeeminglyImported(path: string, text: string): string[] {
  return specifiersIn(text).flatMap((specifier) => resolveImport(specifier, path) ?? []);
}

/** The project's files that must be there for this one to load. A compiler drops an import of types. */
export function filesLoadedBy(path: string, text: string): string[] {
  const { code } = parse(text, path);
  const specifiers = code?.ast.body.flatMap((statement) => loadedBy(statement, code)) ?? [];
  return specifiers.flatMap((specifier) => resolveImport(specifier, path) ?? []);
}

function loadedBy(statement: TSESTree.ProgramStatement, code: Code): string[] {
  switch (statement.type) {
    case "ImportDeclaration":
    case "TSImportEqualsDeclaration": {
      const variables = code.getDeclaredVariables(statement);
      const isUsed = variables.some(({ references }) => references.some(isUseOfValue));
      const isLoaded = statement.importKind !== "type" && (isUsed || variables.length === 0);
      return isLoaded ? specifiersIn(code.getText(statement)).slice(-1) : [];
    }
    case "ExportAllDeclaration":
      return statement.exportKind === "type" ? [] : [statement.source.value];
    case "VariableDeclaration":
      return statement.declarations.flatMap(({ init }) => {
        const value = init ? code.getText(init) : "";
        return value.startsWith("require") ? specifiersIn(value).slice(0, 1) : [];
      });
    default:
      return [];
  }
}

// `typeof name` in a type, and `export { name }`, count as uses of a value and may still be dropped.
function isUseOfValue({ isValueReference, identifier }: { isValueReference: boolean; identifier: TSESTree.Node }) {
  return isValueReference && !/^(?:TSTypeQuery|TSQualifiedName|ExportSpecifier)$/.test(identifier.parent!.type);
}
