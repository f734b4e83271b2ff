import path from "node:path";
import { isDenoProject } from "../project/deno.js";
import { tsconfigFor } from "../project/tsconfig.js";
import { append } from "../analysis/syntax/definitions.js";
import type { Node } from "../analysis/syntax/expressions.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import { allNodes, ownSteps } from "../analysis/syntax/traversal.js";
import { isPause } from "../analysis/syntax/tree.js";
import { packageType, refusesModuleSyntax, type Project } from "../project/project-files.js";
import { astroPartOf } from "./astro-part.js";
import { isGlobalScript } from "./global-script.js";

export type ModuleSystem =
  | "import"
  | "require"
  /** `import name = require()`, which keeps the types in CommonJS TypeScript. */
  | "import-equals"
  /** `require() as typeof import()`, for TypeScript that calls `require` itself. */
  | "typed-require"
  /** A classic browser script, or TypeScript that is compiled to one. It can import nothing. */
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
  const astroPart = astroPartOf(source);
  if (astroPart) return astroPart === "inline-script" ? "script" : "import";
  if ([".mjs", ".mts", ".vue", ".svelte"].includes(extension)) return "import";
  if (extension === ".cjs") return "require";
  if (/^\.(cts|tsx?)$/.test(extension)) return typeScriptSystem(extension, project, source);

  const { ast, text } = source.code;
  if (
    ast.body.some(isModuleSyntax) ||
    (/\bimport\.meta\b/.test(text) && allNodes(ast, source).some(({ type }) => type === "MetaProperty"))
  )
    return "import";
  // A file that asks whether it is in CommonJS or AMD also runs where it is not.
  if (globalUses(COMMONJS_GLOBALS, source).some(isTested) || globalUses(["define"], source).length > 0) return "script";
  if (globalUses(COMMONJS_GLOBALS, source).length > 0) return "require";
  if (mentionsDeno(source) || ownSteps(ast, source).some(isPause) || extension === ".jsx") return "import";
  const isNodeProgram = text.startsWith("#!") || globalUses(["process"], source).length > 0;
  const isBrowserScript =
    project.sourceType === "script" || /^\.html?$/.test(extension) || globalUses(BROWSER_GLOBALS, source).length > 0;
  if (isBrowserScript && !isNodeProgram) return "script";
  const type = packageType(project) ?? (runsOnDeno(source) ? "module" : "commonjs");
  return type === "module" ? "import" : "require";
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
  if (runsOnDeno(source)) return "import";
  if (!body.some(isModuleSyntax) && isGlobalScript(project, source)) return "script";
  return refusesModuleSyntax(project) ? "import-equals" : "import";
}

/** A Node package may have a deno.json only to publish itself. Its tsconfig.json gives it away. */
export function runsOnDeno(source: Source): boolean {
  return mentionsDeno(source) || (isDenoProject(source.path) && !tsconfigFor(source.path));
}

/** Code that tests for `Deno` runs elsewhere too. */
function mentionsDeno(source: Source): boolean {
  const uses = globalUses(["Deno"], source);
  return (uses.length > 0 && !uses.some(isTested)) || /^#!.*\bdeno\b|\bfrom\s*["'](npm|jsr):/.test(source.code.text);
}

function isTested({ parent }: Node): boolean {
  return parent?.type === "UnaryExpression" && parent.operator === "typeof";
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
