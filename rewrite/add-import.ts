import path from "node:path";
import { capitalised } from "../project/wording.js";
import { runsDuringInstall } from "../project/install-scripts.js";
import { dependsOnHeadgate } from "../project/packages.js";
import type { Project } from "../project/project-files.js";
import type { Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { contains } from "../analysis/syntax/tree.js";
import { lookUp, reassignmentsOf } from "../analysis/syntax/variables.js";
import type { HelperSize } from "./shipped/inline-helper.js";
import { runtimeCopySize } from "./copy-size.js";
import type { Edit } from "./draft.js";
import { quoted, styleOf } from "./file-style.js";
import { freeName, isTaken } from "./free-name.js";
import { findImportBlocker } from "./import-blocker.js";
import { insertImport } from "./import-order.js";
import { appendInlineHelper, growInlineHelper, INLINE_HELPER_NAME, isInlineHelper } from "./inline-runtime.js";
import { joinImport } from "./join-import.js";
import { moduleSystemOf, type ModuleSystem } from "./module-system.js";
import { isReadyAt, runtimeImportsOf, type RuntimeImport, type RuntimeName } from "./runtime-imports.js";
import { runtimeSpecifier, vendoredPath } from "./runtime-specifier.js";
import { scriptBlockOf, scriptBlocks, type ScriptBlock } from "./script-block.js";

export interface Binding {
  /** What to write at the sites for each export. */
  names: Map<RuntimeName, string>;
  edits: Edit[];
}

/** Exports of the runtime for use at one place. Undefined where no import works there, or the runtime lacks one. */
export function importFor(names: RuntimeName[], at: Node, project: Project, source: Source): Binding | undefined {
  if (findImportBlocker(at, project, source)) return undefined;
  const { runtime } = source.options;
  const isCopy =
    runtimeCopySize(project, source) || runtimeImportsOf(project, source).some(({ origin }) => origin !== "package");
  if (names.includes("createLimiter") && (isCopy || runtime === "inline" || vendoredPath(runtime, project)))
    return undefined;
  return new Importer(scriptBlockOf(at, source)!, [at], project, source).bind(names);
}

/** A page's classic scripts share their variables, and the small helper must not take the place of a full one. */
const SMALL_SUFFIX = "ByNumber";

/** Brings exports of the runtime into the sites of a file, through one of its script blocks. */
export class Importer {
  readonly #block: ScriptBlock;
  readonly #sites: Node[];
  readonly #project: Project;
  readonly #source: Source;
  readonly #system: ModuleSystem;
  readonly #imports: RuntimeImport[];
  readonly #bindings = new Map<string, Binding>();

  /** `sites` is every place that uses the block's imports, so that one choice of names serves them all. */
  constructor(block: ScriptBlock, sites: Node[], project: Project, source: Source) {
    this.#block = block;
    this.#sites = sites;
    this.#project = project;
    this.#source = source;
    this.#system = moduleSystemOf(project, source);
    this.#imports = runtimeImportsOf(project, source).filter(({ statement }) =>
      sites.every((site) => isReadyAt(statement, site, source)),
    );
  }

  /** `size` is what the calls need of an inline helper or a copy. */
  bind(wanted: RuntimeName[], size: HelperSize = wanted.includes("createBudget") ? "full" : "small"): Binding {
    const key = [size, ...wanted].join();
    if (!this.#bindings.has(key)) this.#bindings.set(key, this.#bind(wanted, size));
    return this.#bindings.get(key)!;
  }

  #bind(wanted: RuntimeName[], size: HelperSize): Binding {
    const source = this.#source;
    const names = new Map<RuntimeName, string>();
    const helpers = new Set<Node | undefined>();
    const imports = this.#imports.filter(({ isSmallCopy }) => size === "small" || !isSmallCopy);
    for (const name of wanted) {
      for (const { named, namespace, helper } of imports) {
        const local = named.get(name) ?? namespace;
        if (!local || !this.#isVisible(local) || (size === "full" && local.name.endsWith(SMALL_SUFFIX))) continue;
        names.set(name, local === namespace ? `${local.name}.${name}` : local.name);
        helpers.add(helper);
      }
    }
    const missing = wanted.filter((name) => !names.has(name));
    const joinable = imports.find(({ last }) => last && contains(this.#block, last));
    const isInline = source.options.runtime === "inline" || this.#system === "script" || this.#outgrowsCopy(size);
    const edits: Edit[] = [];
    if (missing.length > 0 && !joinable && !isInline && this.#system === "import-equals") {
      const namespace = this.#freeName("headgate");
      for (const name of missing) names.set(name, `${namespace}.${name}`);
      edits.push(this.#declare((from) => `import ${namespace} = require(${from})`));
    } else if (missing.length > 0) {
      for (const name of missing) names.set(name, this.#localName(name, size));
      const isImport = joinable
        ? joinable.statement.type === "ImportDeclaration"
        : this.#system === "import" && !isInline;
      const specifiers = missing.map((name) =>
        names.get(name) === name ? name : `${name}${isImport ? " as" : ":"} ${names.get(name)}`,
      );
      const helper = joinable
        ? joinable.helper
        : this.#block.statements.find((each) => isInline && isInlineHelper(each, source));
      helpers.add(helper);
      if (joinable) edits.push(...joinImport(joinable.last!, specifiers, source));
      else edits.push(...(isInline ? this.#fromHelper(specifiers, helper, size) : [this.#fromModule(specifiers)]));
    }
    return { names, edits: [...edits, ...[...helpers].flatMap((helper) => growInlineHelper(helper, size, source))] };
  }

  /** A fix edits one file, so where a small copy is all that the file can import, it brings its own helper. */
  #outgrowsCopy(size: HelperSize): boolean {
    const [project, source] = [this.#project, this.#source];
    if (size === "small") return false;
    if (runtimeCopySize(project, source) === "small") return true;
    if (!runtimeImportsOf(project, source).some(({ isSmallCopy }) => isSmallCopy)) return false;
    return !dependsOnHeadgate(source.path) || runsDuringInstall(source.path);
  }

  #localName(name: RuntimeName, size: HelperSize): string {
    if (this.#system === "script" && size === "small") return this.#freeName(name + SMALL_SUFFIX);
    return this.#freeName(name) === name ? name : this.#freeName(`headgate${capitalised(name)}`);
  }

  #freeName(name: string): string {
    const places = [...this.#sites, ...scriptBlocks(this.#source).map(({ statements }) => statements[0]!)];
    return freeName(name, (candidate) => isTaken(candidate, places, this.#source));
  }

  /** Whether every site sees this very declaration under its name. */
  #isVisible(name: Node & { name: string }): boolean {
    const variable = lookUp(name.name, name, this.#source);
    const isConstant = !!variable && reassignmentsOf(variable, this.#source).length === 0;
    return isConstant && this.#sites.every((site) => lookUp(name.name, site, this.#source) === variable);
  }

  #fromHelper(specifiers: string[], existing: Node | undefined, size: HelperSize): Edit[] {
    const source = this.#source;
    // TypeScript refuses two global functions of one name.
    const isGlobal = this.#system === "script" && source.isTypeScript;
    const suffix = isGlobal ? capitalised(path.parse(source.path).name.replace(/\W/g, "")) : "";
    const name =
      (existing?.type === "FunctionDeclaration" && existing.id?.name) || this.#freeName(INLINE_HELPER_NAME + suffix);
    // The scripts of a page share one scope, where a second `const` of the same name is an error.
    const code = this.#withList(this.#system === "script" ? "var" : "const", specifiers, `= ${name}()`);
    const declaration = insertImport(code, undefined, this.#block, source);
    return existing ? [declaration] : [declaration, appendInlineHelper(name, size, this.#block, source)];
  }

  #fromModule(specifiers: string[]): Edit {
    return this.#declare((from) => {
      if (this.#system === "import") return this.#withList("import", specifiers, `from ${from}`);
      const cast = this.#system === "typed-require" ? ` as typeof import(${from})` : "";
      return this.#withList("const", specifiers, `= require(${from})${cast}`);
    });
  }

  #withList(keyword: string, specifiers: string[], rest: string): string {
    const { bracePadding, width, semicolon, lineEnd, indentUnit, trailingCommaInLiterals } = styleOf(this.#source);
    const line = `${keyword} {${bracePadding}${specifiers.join(", ")}${bracePadding}} ${rest}`;
    if (specifiers.length === 1 || (line + semicolon).length <= width) return line;
    const below = specifiers.map((specifier) => lineEnd + indentUnit + specifier).join(",");
    return `${keyword} {${below}${trailingCommaInLiterals ? "," : ""}${lineEnd}} ${rest}`;
  }

  #declare(codeFor: (from: string) => string): Edit {
    const specifier = runtimeSpecifier(this.#project, this.#source);
    return insertImport(codeFor(quoted(specifier, this.#source)), specifier, this.#block, this.#source);
  }
}
