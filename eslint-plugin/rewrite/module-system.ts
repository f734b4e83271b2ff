import path from "node:path";
import { append } from "../analysis/reading/definitions.js";
import type { Node } from "../analysis/reading/expressions.js";
import { cached, type Source } from "../analysis/reading/source.js";
import { allNodes, ownSteps } from "../analysis/reading/traversal.js";
import { isPause } from "../analysis/reading/tree.js";
import { packageType, refusesModuleSyntax, type Project } from "../../project/project-files.js";

export type ModuleSystem =
  | "import"
  | "require"
  /** `import name = require()`, which keeps the types in CommonJS TypeScript. */
  | "import-equals"
  /** `require() as typeof import()`, for TypeScript that calls `require` itself. */
  | "typed-require"
  /** A classic browser script, which can import nothing. */
  | "script";

/** How the file really loads modules. ESLint's `sourceType` calls every `.js` file a module, so it is no guide. */
export const moduleSystemOf = cached((project: Project, source: Source): ModuleSystem => {
  const system = systemOf(project, source);
  if (system !== "require") return system;
  // A file that declares its own `require` cannot reach Node's.
  const topScopes = source.code.scopeManager?.scopes.filter(({ block }) => block.type === "Program") ?? [];
  const hidesRequire = topScopes.some((scope) => scope.set.get("require")?.defs.length);
  return hidesRequire ? "script" : system;
});

function systemOf(project: Project, source: Source): ModuleSystem {
  const extension = path.extname(project.filename).toLowerCase();
  if ([".mjs", ".mts", ".vue", ".svelte", ".astro"].includes(extension)) return "import";
  if (extension === ".cjs") return "require";
  if (/^\.(cts|tsx?)$/.test(extension)) return typeScriptSystem(extension, project, source);

  const { ast, text } = source.code;
  if (
    ast.body.some(isModuleSyntax) ||
    (/\bimport\.meta\b/.test(text) && allNodes(ast, source).some(({ type }) => type === "MetaProperty"))
  )
    return "import";
  // A file that asks whether it is in CommonJS or AMD also runs where it is not.
  const isTested = (node: Node): boolean =>
    node.parent?.type === "UnaryExpression" && node.parent.operator === "typeof";
  if (globalUses(COMMONJS_GLOBALS, source).some(isTested) || globalUses(["define"], source).length > 0) return "script";
  if (globalUses(COMMONJS_GLOBALS, source).length > 0) return "require";
  if (ownSteps(ast, source).some(isPause) || extension === ".jsx") return "import";
  const isNodeProgram = text.startsWith("#!") || globalUses(["process"], source).length > 0;
  const isBrowserScript =
    project.sourceType === "script" || /^\.html?$/.test(extension) || globalUses(BROWSER_GLOBALS, source).length > 0;
  if (isBrowserScript && !isNodeProgram) return "script";
  return packageType(project) === "module" ? "import" : "require";
}

const COMMONJS_GLOBALS = ["require", "module", "exports", "__dirname", "__filename"];
const BROWSER_GLOBALS = [
  ...["window", "document", "self", "importScripts", "location", "localStorage", "alert", "addEventListener"],
  ...["jQuery", "$", "chrome", "caches", "onmessage", "postMessage", "XMLHttpRequest", "Image", "customElements"],
];

function typeScriptSystem(extension: string, project: Project, source: Source): ModuleSystem {
  const { body } = source.code.ast;
  if (body.some((statement) => statement.type === "ImportDeclaration" && statement.importKind !== "type"))
    return "import";
  const isCommonJsSyntax = (statement: Node): boolean =>
    statement.type === "TSExportAssignment" ||
    (statement.type === "TSImportEqualsDeclaration" && statement.moduleReference.type === "TSExternalModuleReference");
  if (extension === ".cts" || body.some(isCommonJsSyntax)) return "import-equals";
  if (body.some((statement) => statement.type.startsWith("Export") && !isTypeOnly(statement))) return "import";
  if (globalUses(COMMONJS_GLOBALS, source).length > 0) return "typed-require";
  return refusesModuleSyntax(project) ? "import-equals" : "import";
}

function isModuleSyntax({ type }: Node): boolean {
  return type === "ImportDeclaration" || type.startsWith("Export");
}

function isTypeOnly(statement: Node): boolean {
  return "exportKind" in statement && statement.exportKind === "type";
}

/** Where the file uses these globals, whether or not the config declares them. */
export function globalUses(names: string[], source: Source): Node[] {
  const scope = source.code.scopeManager?.scopes[0];
  return names.flatMap((name) => {
    const variable = scope?.set.get(name);
    const declared = variable?.defs.length === 0 ? variable.references.map(({ identifier }) => identifier) : [];
    return [...declared, ...(undeclaredUses(source.code.ast, source).get(name) ?? [])];
  });
}

const undeclaredUses = cached((_program: Node, source: Source): Map<string, Node[]> => {
  const uses = new Map<string, Node[]>();
  for (const { identifier } of source.code.scopeManager?.scopes[0]?.through ?? [])
    append(uses, identifier.name, identifier);
  return uses;
});
