import { readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { parse } from "./text-edits.js";

export const nameOf = (node: ts.Node): ts.Node | undefined => (node as ts.NamedDeclaration).name;

export function declaredNames(statement: ts.Node): string[] {
  const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
  return declarations.flatMap((declaration) => nameOf(declaration)?.getText() ?? []);
}

/** Whether it is an identifier that does more than name a property or what a declaration declares. */
export const isReference = (node: ts.Node): node is ts.Identifier =>
  ts.isIdentifier(node) && (nameOf(node.parent) !== node || ts.isShorthandPropertyAssignment(node.parent));

export function referencesIn(node: ts.Node, found: ts.Identifier[] = []): ts.Identifier[] {
  if (isReference(node)) found.push(node);
  node.forEachChild((child) => void referencesIn(child, found));
  return found;
}

/** What an import or a re-export in `file` takes, and from where. */
function linkOf(statement: ts.Statement, file: string): { target: string; names: string[] } | undefined {
  if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return undefined;
  const list = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : statement.exportClause;
  const specifier = (statement.moduleSpecifier as ts.StringLiteral).text;
  return {
    target: path.resolve(file, "..", specifier.replace(/\.js$/, ".ts")),
    names: list && "elements" in list ? list.elements.map(({ name }) => name.text) : [],
  };
}

/** The top-level statements that the exports `names` of `entryFile` need, each module's after those that it imports. */
export function neededStatements(entryFile: string, names: string[]): ts.Statement[] {
  const modules = new Map<string, readonly ts.Statement[]>();
  const inLoadOrder: ts.Statement[] = [];

  function load(file: string): void {
    if (modules.has(file)) return;
    const { statements } = parse(readFileSync(file, "utf8").replaceAll("\r\n", "\n"));
    modules.set(file, statements);
    for (const link of statements.map((statement) => linkOf(statement, file))) if (link) load(link.target);
    inLoadOrder.push(...statements);
  }

  const needed = new Set<ts.Statement>();
  function need(file: string, name: string): void {
    for (const statement of modules.get(file)!) {
      const link = linkOf(statement, file);
      if (link?.names.includes(name)) need(link.target, name);
      if (!declaredNames(statement).includes(name) || needed.has(statement)) continue;
      needed.add(statement);
      for (const reference of referencesIn(statement)) need(file, reference.text);
    }
  }

  load(entryFile);
  for (const name of names) need(entryFile, name);
  return inLoadOrder.filter((statement) => needed.has(statement));
}
