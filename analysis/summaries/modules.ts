// What a file imports and exports, as an ES module or as CommonJS.
import type { TSESTree } from "@typescript-eslint/utils";
import { append } from "../syntax/definitions.js";
import { keyName, lastName, pathOf, stringValue, unwrap, type Call, type Node } from "../syntax/expressions.js";
import { moduleNamed, requiredModule } from "../syntax/imports.js";
import { cached, type Source } from "../syntax/source.js";
import { isFunction } from "../syntax/tree.js";
import { globalMethod, initializerOf, parametersOf, variableOf } from "../syntax/variables.js";
import { anyOf, defined, orUnknown, UNKNOWN, unresolvedIn, type Meaning } from "./meaning.js";
import { meaningsOf, meaningsOfVariable } from "./meanings-of.js";
import { assignedOn, memberOf } from "./members.js";
import { fileImportedBy, link, linkFile, mentions } from "./other-files.js";
import { declarationsNamed } from "./type-meanings.js";

/** The name under which `module.exports = value` is asked for. No export can have it. */
const WHOLE = "";

export function moduleAt(specifier: string | undefined, source: Source): Meaning[] {
  const file = specifier === undefined ? undefined : fileImportedBy(specifier, source);
  if (file) return [{ kind: "module", file }];
  const installed = specifier?.startsWith(".") ? undefined : moduleNamed(specifier);
  const missed = file === null && { unresolved: { file: source.path, specifier: specifier! } };
  return [
    installed ? { kind: "package", module: installed.module, path: [], ...missed } : { kind: "unknown", ...missed },
  ];
}

/** What one name of an import declaration stands for. */
export function importedBy(binding: Node, source: Source): Meaning[] {
  if (binding.type === "TSImportEqualsDeclaration") {
    const target = binding.moduleReference;
    return target.type === "TSExternalModuleReference" ? moduleAt(stringValue(target.expression), source) : UNKNOWN;
  }
  const module = moduleAt((binding.parent as TSESTree.ImportDeclaration).source.value, source);
  if (binding.type === "ImportNamespaceSpecifier") return module;
  return orUnknown(memberOf(module, binding.type === "ImportSpecifier" ? nameIn(binding.imported) : "default", source));
}

/** A module that is called or constructed is its `module.exports`. */
export function valuesOfModules(meanings: Meaning[], source: Source): Meaning[] {
  const seen = new Set<string>();
  const valuesOf = (meaning: Meaning): Meaning[] => {
    if (meaning.kind !== "module") return [meaning];
    if (seen.has(meaning.file)) return UNKNOWN;
    seen.add(meaning.file);
    return orUnknown(exportOf(meaning.file, WHOLE, source)).flatMap(valuesOf);
  };
  return meanings.flatMap(valuesOf);
}

/** There are no meanings where the file is seen to have no such export. */
export function exportOf(file: string, name: string, source: Source): Meaning[] {
  return linkFile(file, `export ${name}`, source, (its) => {
    const { named, stars, whole, mixins } = exportsIn(its.code.ast, its);
    if (name === WHOLE) return anyOf(whole.map((value) => meaningsOf(value, its)));
    const direct = named.get(name);
    if (direct) return anyOf(direct.map((meanings) => meanings()));
    if (name === "default") return [{ kind: "module", file }];
    const inherited = whole.map((value) => memberOf(meaningsOf(value, its), name, its));
    const added = mixins.map((mixin) => addedBy(mixin, name, its));
    return anyOf([...inherited, ...added, reexported(stars, name, its)]);
  });
}

/** A file that spells the name is tried first, so that a barrel's other files are not parsed. */
function reexported(specifiers: string[], name: string, source: Source): Meaning[] {
  const modules = specifiers.flatMap((specifier) => moduleAt(specifier, source));
  const files = modules.flatMap((module) => (module.kind === "module" ? [module.file] : []));
  const doubts = [...modules];
  for (const clue of [name, "export *"]) {
    for (const file of files) {
      const found = mentions(file, clue, source) ? exportOf(file, name, source) : [];
      if (found.some(({ kind }) => kind !== "unknown")) return found;
      doubts.push(...found);
    }
  }
  const elsewhere = modules.filter(({ kind }) => kind !== "module");
  if (elsewhere.length === 1) return memberOf(elsewhere, name, source);
  const missed = doubts.flatMap(unresolvedIn).map((unresolved): Meaning => ({ kind: "unknown", unresolved }));
  return elsewhere.length > 0 ? orUnknown(missed) : missed;
}

/** `require("./part")(exports)`, where that file's function sets properties on its parameter. */
function addedBy({ specifier, position }: Mixin, name: string, source: Source): Meaning[] {
  const file = fileImportedBy(specifier, source);
  if (!file || !mentions(file, `.${name} =`, source)) return [];
  const added = exportOf(file, WHOLE, source).map((mixin) => {
    if (mixin.kind !== "definition") return [];
    return link(mixin, `adds ${position} ${name}`, source, (fn, its) => {
      const parameter = isFunction(fn) && parametersOf(fn)[position];
      return parameter ? assignedOn(variableOf(parameter, its), name, its) : [];
    });
  });
  return anyOf(added);
}

interface Mixin {
  specifier: string;
  position: number;
}

interface Exports {
  /** Each is worked out only when it is asked for. */
  named: Map<string, (() => Meaning[])[]>;
  /** The modules in `export * from`. */
  stars: string[];
  /** The values of `module.exports`, and those that are merged into it. */
  whole: Node[];
  mixins: Mixin[];
}

const exportsIn = cached((program: TSESTree.Program, source: Source): Exports => {
  const found: Exports = { named: new Map(), stars: [], whole: [], mixins: [] };
  for (const statement of program.body) {
    if (statement.type === "ExpressionStatement") addCommonJs(statement.expression, found, source);
    else if (statement.type === "VariableDeclaration")
      for (const { init } of statement.declarations) addCommonJs(init ?? statement, found, source);
    else addModuleSyntax(statement, found, source);
  }
  return found;
});

function nameIn(name: Node): string {
  return stringValue(name) ?? lastName(name);
}

function addModuleSyntax(statement: Node, { named, stars, whole }: Exports, source: Source): void {
  if (statement.type === "TSExportAssignment") whole.push(statement.expression);
  if (statement.type === "ExportDefaultDeclaration" && statement.declaration.type !== "TSDeclareFunction")
    append(named, "default", () => meaningsOf(statement.declaration, source));
  if (statement.type === "ExportAllDeclaration") {
    const from = statement.source.value;
    if (statement.exported) append(named, nameIn(statement.exported), () => moduleAt(from, source));
    else stars.push(from);
  }
  if (statement.type !== "ExportNamedDeclaration") return;
  for (const { local, exported } of statement.specifiers) {
    append(named, nameIn(exported), () => {
      if (statement.source) return orUnknown(memberOf(moduleAt(statement.source.value, source), nameIn(local), source));
      return variableOf(local, source) ? meaningsOf(local, source) : declarationsNamed(local, source);
    });
  }
  const { declaration } = statement;
  if (declaration?.type === "VariableDeclaration") {
    for (const variable of source.code.getDeclaredVariables(declaration))
      named.set(variable.name, [() => meaningsOfVariable(variable, source)]);
  } else if (declaration && declaration.type !== "TSDeclareFunction" && "id" in declaration && declaration.id) {
    const name = lastName(declaration.id);
    const variable = variableOf(declaration.id, source);
    // A value and a type may share a name, and it is the value that runs.
    if (variable) named.set(name, [() => meaningsOfVariable(variable, source)]);
    else if (!named.has(name)) named.set(name, [() => defined(declaration, source)]);
  }
}

function addCommonJs(wrapped: Node, found: Exports, source: Source): void {
  const node = unwrap(wrapped);
  if (node.type === "CallExpression") return addPassedExports(node, found, source);
  if (node.type !== "AssignmentExpression" || node.operator !== "=") return;
  const { left, right } = node;
  // Compilers start with `exports.a = exports.b = void 0`.
  if (lastAssigned(right).type === "UnaryExpression") return;
  if (pathOf(left) === "module.exports") found.whole.push(lastAssigned(right));
  else if (left.type === "MemberExpression" && isExportsObject(left.object, source))
    append(found.named, keyName(left) ?? WHOLE, () => meaningsOf(right, source));
  addCommonJs(right, found, source);
}

function addPassedExports(call: Call, { whole, mixins }: Exports, source: Source): void {
  const position = call.arguments.findIndex((argument) => isExportsObject(argument, source));
  if (position < 0) return;
  const specifier = requiredModule(call.callee);
  if (specifier !== undefined) mixins.push({ specifier, position });
  if (position === 0 && globalMethod(call, "Object", source) === "assign") whole.push(...call.arguments.slice(1));
}

function lastAssigned(value: Node): Node {
  while (value.type === "AssignmentExpression") value = value.right;
  return value;
}

/** `exports`, `module.exports`, or a variable that holds them. */
function isExportsObject(node: Node, source: Source): boolean {
  const variable = variableOf(node, source);
  const value = variable ? initializerOf(variable) : node;
  return !!value && /^(module\.)?exports$/.test(pathOf(value) ?? "");
}
