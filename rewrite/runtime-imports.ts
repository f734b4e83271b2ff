// What a file already takes from the runtime.
import type { TSESTree } from "@typescript-eslint/utils";
import { readText } from "../project/disk.js";
import { PACKAGE_NAME } from "../project/packages.js";
import { resolveImport } from "../project/resolve-import.js";
import { functionOf } from "../analysis/syntax/definitions.js";
import { isInert } from "../analysis/syntax/effects.js";
import { keyName, lastName, unwrap, type Node } from "../analysis/syntax/expressions.js";
import { requiredModule } from "../analysis/syntax/imports.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import { countBefore } from "../analysis/syntax/tree.js";
import { variablesIn } from "../analysis/syntax/variables.js";
import { vendoredFileSize } from "./shipped/vendored-file.js";
import { runtimeCopySize } from "./copy-size.js";
import { importedBy } from "./file-header.js";
import { INLINE_HELPER_NAME, isInlineHelper } from "./inline-runtime.js";
import type { Project } from "../project/project-files.js";
import { namesRuntime, vendoredPath } from "./runtime-specifier.js";
import { scriptBlockOf, topLevelStatements, type ScriptBlock } from "./script-block.js";

export type RuntimeName = "mapLimit" | "mapSettledLimit" | "createBudget" | "createLimiter";

export interface RuntimeImport {
  statement: Node;
  origin: "package" | "copy" | "helper";
  /** It is a copy that takes only a plain number as the limit. */
  isSmallCopy?: boolean;
  /** The inline helper's declaration. */
  helper?: Node;
  /** The name of the whole module. */
  namespace?: TSESTree.Identifier;
  /** The specifiers or properties, by the export that they take. */
  named: Map<string, TSESTree.Identifier>;
  /** The last specifier or property, where more can be added. */
  last?: Node;
}

/** Unless the `runtime` option says otherwise, a file goes on with the helper or the copy that it has. */
export const runtimeImportsOf = cached((project: Project, source: Source): RuntimeImport[] => {
  const { runtime } = source.options;
  const isSmallCopy = runtimeCopySize(project, source) === "small";
  const originOf = (module: string | undefined, found: Parts): RuntimeImport[] => {
    if (module === undefined || runtime === "inline") return [];
    if (namesRuntime(module, project, source))
      return [{ ...found, origin: vendoredPath(runtime, project) ? "copy" : "package", isSmallCopy }];
    const mayBeCopy =
      runtime === PACKAGE_NAME &&
      (found.named.has("mapLimit") || found.named.has("mapSettledLimit") || module.includes(PACKAGE_NAME));
    const file = mayBeCopy ? resolveImport(module, source.path) : undefined;
    const size = file && vendoredFileSize(readText(file) ?? "");
    return size ? [{ ...found, origin: "copy", isSmallCopy: size === "small" }] : [];
  };
  return topLevelStatements(source).flatMap((statement): RuntimeImport[] => {
    if (statement.type === "VariableDeclaration") {
      return statement.declarations.flatMap(({ id, init }): RuntimeImport[] => {
        if (!init || unwrap(init).type !== "CallExpression") return [];
        const helper =
          runtime === "inline" || runtime === PACKAGE_NAME || isSmallCopy
            ? inlineHelperCalledBy(init, source)
            : undefined;
        const found = fromPattern(statement, id);
        return helper ? [{ ...found, origin: "helper", helper }] : originOf(requiredModule(init), found);
      });
    }
    if ("importKind" in statement && statement.importKind === "type") return [];
    if (statement.type === "TSImportEqualsDeclaration")
      return originOf(importedBy(statement), { statement, namespace: statement.id, named: new Map() });
    return statement.type === "ImportDeclaration" ? originOf(statement.source.value, fromDeclaration(statement)) : [];
  });
});

type Parts = Omit<RuntimeImport, "origin">;

function fromDeclaration(statement: TSESTree.ImportDeclaration): Parts {
  const specifiers = statement.specifiers.filter((specifier) => specifier.type === "ImportSpecifier");
  const values = specifiers.filter(({ importKind }) => importKind !== "type");
  return {
    statement,
    namespace: statement.specifiers.find(({ type }) => type === "ImportNamespaceSpecifier")?.local,
    named: new Map(values.map(({ imported, local }) => [lastName(imported), local])),
    last: specifiers.at(-1),
  };
}

function fromPattern(statement: Node, pattern: Node): Parts {
  const named = new Map<string, TSESTree.Identifier>();
  if (pattern.type !== "ObjectPattern")
    return { statement, namespace: pattern.type === "Identifier" ? pattern : undefined, named };
  for (const property of pattern.properties) {
    if (property.value?.type === "Identifier") named.set(keyName(property) ?? "", property.value);
  }
  const last = pattern.properties.at(-1);
  return { statement, named, last: last?.type === "Property" && !pattern.typeAnnotation ? last : undefined };
}

/** Whether a top-level declaration has run by the time that any code can reach a site. */
export function isReadyAt(declaration: Node, site: Node, source: Source): boolean {
  const [own, other] = [scriptBlockOf(declaration, source)!, scriptBlockOf(site, source)!];
  if (own !== other) return own.isModuleLevel;
  if (declaration.type === "ImportDeclaration") return true;
  if (declaration.range[0] <= firstActionIn(own, source)) return true;
  const statement = own.statements[countBefore(own.statements, site.range[0] + 1) - 1]!;
  const isHoisted =
    ("declaration" in statement && statement.declaration ? statement.declaration : statement).type ===
    "FunctionDeclaration";
  return !isHoisted && declaration.range[1] <= statement.range[0];
}

/** Where the first statement starts that could call one of the file's own functions. */
const firstActionIn = cached(({ statements }: ScriptBlock, source: Source): number => {
  const callsOwnCode = (statement: Node): boolean => {
    if (importedBy(statement) !== undefined || isInert(statement, source)) return false;
    const mentioned = [...variablesIn(statement, source)].flatMap(({ defs }) => defs);
    return (
      mentioned.some(({ node }) => mayHoldOwnCode(node, source)) || source.code.getText(statement).includes("Promise")
    );
  };
  return statements.find(callsOwnCode)?.range[0] ?? Infinity;
});

function mayHoldOwnCode(declaration: Node, source: Source): boolean {
  if (declaration.type !== "VariableDeclarator") {
    return !declaration.type.includes("Import") && !isInlineHelper(declaration, source);
  }
  return (
    importedBy(declaration.parent) === undefined &&
    !(declaration.init && inlineHelperCalledBy(declaration.init, source))
  );
}

function inlineHelperCalledBy(value: Node, source: Source): Node | undefined {
  const call = unwrap(value);
  const isNamed = call.type === "CallExpression" && lastName(call.callee).startsWith(INLINE_HELPER_NAME);
  const fn = isNamed ? functionOf(call.callee, source) : undefined;
  return isInlineHelper(fn, source) ? fn : undefined;
}
