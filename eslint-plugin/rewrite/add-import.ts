import type { Node } from "../analysis/reading/expressions.js";
import type { Source } from "../analysis/reading/source.js";
import { contains } from "../analysis/reading/tree.js";
import { reassignmentsOf, lookUp } from "../analysis/reading/variables.js";
import { insertion, type Edit } from "./draft.js";
import { headerOf, importedBy } from "./file-header.js";
import { breaksLine, indentAt, quoted, styleOf } from "./file-style.js";
import { freeName, isTaken } from "./free-name.js";
import { appendInlineHelper, INLINE_HELPER_NAME, isInlineHelper } from "./inline-runtime.js";
import { moduleSystemOf } from "./module-system.js";
import type { Project } from "../../project/project-files.js";
import { isReadyAt, runtimeImportsOf, type RuntimeImport, type RuntimeName } from "./runtime-imports.js";
import { runtimeSpecifier } from "./runtime-specifier.js";
import { scriptBlocks, type ScriptBlock } from "./script-block.js";
import { endOfLine, insertAfter, insertBefore } from "./statements.js";

export interface Binding {
  /** What to write at the sites for each export. */
  names: Map<RuntimeName, string>;
  edits: Edit[];
  /** The declaration that the names come from, where the file has it already. */
  statement?: Node;
}

/** Brings exports of the runtime into the sites of a file, through one of its script blocks. */
export class Importer {
  readonly block: ScriptBlock;
  readonly sites: Node[];
  readonly #project: Project;
  readonly #source: Source;
  readonly #imports: RuntimeImport[];
  readonly #bindings = new Map<string, Binding>();

  /** `sites` is every site that uses the block's imports, so that one choice of names serves them all. */
  constructor(block: ScriptBlock, sites: Node[], project: Project, source: Source) {
    this.block = block;
    this.sites = sites;
    this.#project = project;
    this.#source = source;
    this.#imports = runtimeImportsOf(project, source).filter(({ statement }) =>
      sites.every((site) => isReadyAt(statement, site, source)),
    );
  }

  bind(wanted: RuntimeName[]): Binding {
    const key = wanted.join();
    if (!this.#bindings.has(key)) this.#bindings.set(key, this.#bind(wanted));
    return this.#bindings.get(key)!;
  }

  freeName(name: string): string {
    const places = [...this.sites, ...scriptBlocks(this.#source).map(({ statements }) => statements[0]!)];
    return freeName(name, (candidate) => isTaken(candidate, places, this.#source));
  }

  /** Whether every site sees this very declaration under its name. */
  isVisible(name: Node & { name: string }): boolean {
    const variable = lookUp(name.name, name, this.#source);
    const isConstant = !!variable && reassignmentsOf(variable, this.#source).length === 0;
    return isConstant && this.sites.every((site) => lookUp(name.name, site, this.#source) === variable);
  }

  #bind(wanted: RuntimeName[]): Binding {
    const names = new Map<RuntimeName, string>();
    let statement: Node | undefined;
    for (const name of wanted) {
      for (const { named, namespace, statement: declaration } of this.#imports) {
        const local = named.get(name) ?? namespace;
        if (!local || !this.isVisible(local)) continue;
        names.set(name, local === namespace ? `${local.name}.${name}` : local.name);
        statement = declaration;
      }
    }
    const missing = wanted.filter((name) => !names.has(name));
    if (missing.length === 0) return { names, edits: [], statement };

    const joinable = this.#imports.find(({ last }) => last && contains(this.block, last));
    const system = moduleSystemOf(this.#project, this.#source);
    if (!joinable && system === "import-equals" && this.#source.options.runtime !== "inline") {
      const namespace = this.freeName("headgate");
      for (const name of missing) names.set(name, `${namespace}.${name}`);
      return { names, edits: [this.#declare(`import ${namespace} = require(${this.#specifier()})`)], statement };
    }
    for (const name of missing) {
      const isFree = this.freeName(name) === name;
      names.set(name, isFree ? name : this.freeName(`headgate${name[0]!.toUpperCase()}${name.slice(1)}`));
    }
    const isImport = joinable
      ? joinable.statement.type === "ImportDeclaration"
      : system === "import" && this.#source.options.runtime !== "inline";
    const specifiers = missing.map((name) =>
      names.get(name) === name ? name : `${name}${isImport ? " as" : ":"} ${names.get(name)}`,
    );
    if (joinable)
      return { names, edits: join(joinable.last!, specifiers, this.#source), statement: joinable.statement };
    return { names, edits: this.#newImport(specifiers), statement };
  }

  #specifier(): string {
    return quoted(runtimeSpecifier(this.#project, this.#source), this.#source);
  }

  #newImport(specifiers: string[]): Edit[] {
    const { bracePadding } = styleOf(this.#source);
    const list = `{${bracePadding}${specifiers.join(", ")}${bracePadding}}`;
    const system = moduleSystemOf(this.#project, this.#source);
    if (this.#source.options.runtime === "inline") {
      const existing = this.block.statements.find((statement) => isInlineHelper(statement, this.#source));
      const helper =
        (existing?.type === "FunctionDeclaration" && existing.id?.name) || this.freeName(INLINE_HELPER_NAME);
      // The scripts of a page share one scope, where a second `const` of the same name is an error.
      const declaration = this.#declare(`${system === "script" ? "var" : "const"} ${list} = ${helper}()`);
      return existing ? [declaration] : [declaration, appendInlineHelper(helper, this.block, this.#source)];
    }
    const from = this.#specifier();
    if (system === "import") return [this.#declare(`import ${list} from ${from}`)];
    return [
      this.#declare(
        `const ${list} = require(${from})${system === "typed-require" ? ` as typeof import(${from})` : ""}`,
      ),
    ];
  }

  /** Goes after the packages and before the project's own modules, which may call back into this one as they load. */
  #declare(code: string): Edit {
    const { first, position, imports } = headerOf(this.block, this.#source);
    const staysBelowImports = this.#source.options.runtime === "inline" && imports[0]?.type === "ImportDeclaration";
    const firstLocal = staysBelowImports
      ? -1
      : imports.findIndex((statement) => importedBy(statement)!.startsWith("."));
    const previous = firstLocal < 0 ? imports.at(-1) : imports[firstLocal - 1];
    if (previous) return insertAfter(previous, code, this.#source, staysBelowImports);
    return insertBefore(position, first, code, this.#source, imports.length === 0);
  }
}

function join(last: Node, specifiers: string[], source: Source): Edit[] {
  const next = source.code.getTokenAfter(last)!;
  const comma = next.value === "," ? next : undefined;
  const brace = comma ? source.code.getTokenAfter(comma)! : next;
  if (!breaksLine([last.range[1], brace.range[0]], source)) {
    // Keeps a sorted list sorted.
    const list = last.parent!;
    const siblings: Node[] =
      list.type === "ObjectPattern"
        ? list.properties
        : list.type === "ImportDeclaration"
          ? list.specifiers.filter(({ type }) => type === last.type)
          : [];
    return specifiers.map((specifier) => {
      const later = siblings.find(
        (each) => source.code.getText(each).localeCompare(specifier) > 0 && !specifier.includes(" "),
      );
      return later ? insertion(later.range[0], `${specifier}, `) : insertion(last.range[1], `, ${specifier}`);
    });
  }
  const newLine = styleOf(source).lineEnd + indentAt(last.range[0], source);
  const added = insertion(
    endOfLine(comma ?? last, source) ?? (comma ?? last).range[1],
    newLine + specifiers.join(`,${newLine}`) + (comma ? "," : ""),
  );
  return comma ? [added] : [insertion(last.range[1], ","), added];
}
