import { definitionOf } from "./definitions.js";
import { keyName, lastName, stringValue, unwrap, type Call, type Node } from "./expressions.js";
import { following, type Source } from "./source.js";
import { declaratorOf, variableOf, type Variable } from "./variables.js";

/** Where a value comes from: the module, and the export's name where it is not the default or the whole module. */
export interface Import {
  module: string;
  name?: string;
}

/** The module in `require("module")`. */
export function requiredModule(wrapped: Node): string | undefined {
  const node = unwrap(wrapped);
  const isRequire =
    node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "require";
  return isRequire ? stringValue(node.arguments[0]) : undefined;
}

/** The module in `require("module")` or `await import("module")`, also in a compiler's wrapper. */
export function loadedModule(node: Node): string | undefined {
  if (node.type === "CallExpression") return requiredModule(isInterop(node) ? node.arguments[0]! : node);
  const awaited = node.type === "AwaitExpression" ? unwrap(node.argument) : undefined;
  return awaited?.type === "ImportExpression" ? stringValue(awaited.source) : undefined;
}

function isInterop(call: Call): boolean {
  return call.arguments.length > 0 && /^_+(import(Default|Star)|interop\w+|toESM)$/.test(lastName(call.callee));
}

/** The import that an expression names, by `import`, `require` or `await import()`. */
export const importOf: (node: Node, source: Source) => Import | undefined = following(
  (): Import | undefined => undefined,
  (wrapped: Node, source) => {
    const node = definitionOf(wrapped, source);
    switch (node.type) {
      case "Identifier": {
        const variable = variableOf(node, source);
        return variable && importBoundTo(variable, source);
      }
      case "MemberExpression":
        return exportOf(importOf(node.object, source), keyName(node));
      case "AwaitExpression":
        return importOf(node.argument, source);
      case "SequenceExpression":
        return importOf(node.expressions.at(-1)!, source);
      case "ImportExpression":
        return moduleNamed(stringValue(node.source));
      case "CallExpression":
        return isInterop(node) ? importOf(node.arguments[0]!, source) : moduleNamed(requiredModule(node));
      default:
        return undefined;
    }
  },
);

function importBoundTo(variable: Variable, source: Source): Import | undefined {
  const [definition] = variable.defs;
  if (definition?.type === "ImportBinding") {
    const { node } = definition;
    if (node.type === "TSImportEqualsDeclaration") {
      const target = node.moduleReference;
      return target.type === "TSExternalModuleReference" ? moduleNamed(stringValue(target.expression)) : undefined;
    }
    const module = node.parent.type === "ImportDeclaration" ? moduleNamed(node.parent.source.value) : undefined;
    return node.type === "ImportSpecifier" ? exportOf(module, lastName(node.imported)) : module;
  }
  const declarator = declaratorOf(variable);
  const property = definition?.name.parent;
  if (!declarator?.init || property?.type !== "Property" || property.parent !== declarator.id) return undefined;
  return exportOf(importOf(declarator.init, source), keyName(property));
}

export function moduleNamed(specifier: string | undefined): Import | undefined {
  return specifier === undefined ? undefined : { module: specifier.replace(/^(node|npm):/, "") };
}

function exportOf(from: Import | undefined, name: string | undefined): Import | undefined {
  return from && name !== "default" ? { module: from.module, name } : from;
}

/** The name under which a callee was exported, or else the name that the file uses. */
export function originalName(node: Node, source: Source): string {
  return importOf(node, source)?.name ?? lastName(node);
}
