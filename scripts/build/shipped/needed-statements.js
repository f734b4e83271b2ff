import { readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";

function declaredNames(statement) {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.map(({ name }) => name.text);
  return statement.name ? [statement.name.text] : [];
}

/** The identifiers under `node`, but not those that only name a property or what a declaration declares. */
export function referencesIn(node, found = []) {
  const isReference = () => node.parent.name !== node || ts.isShorthandPropertyAssignment(node.parent);
  if (ts.isIdentifier(node) && isReference()) found.push(node);
  node.forEachChild((child) => void referencesIn(child, found));
  return found;
}

/** The names that an import or a re-export takes from another module. */
function linkedNames(statement) {
  const elements = (statement.importClause?.namedBindings ?? statement.exportClause)?.elements ?? [];
  return elements.map(({ name }) => name.text);
}

/** The top-level statements that the exports `names` of `entryFile` need, each module's after those that it imports. */
export function neededStatements(entryFile, names) {
  const modules = new Map();
  const inLoadOrder = [];
  const targetOf = (link, file) => path.resolve(file, "..", link.moduleSpecifier.text.replace(/\.js$/, ".ts"));

  function load(file) {
    if (modules.has(file)) return;
    const text = readFileSync(file, "utf8").replaceAll("\r\n", "\n");
    const { statements } = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
    modules.set(file, statements);
    for (const statement of statements) if (statement.moduleSpecifier) load(targetOf(statement, file));
    inLoadOrder.push(...statements);
  }

  const needed = new Set();
  function need(file, name) {
    for (const statement of modules.get(file)) {
      if (linkedNames(statement).includes(name) && statement.moduleSpecifier) need(targetOf(statement, file), name);
      if (!declaredNames(statement).includes(name) || needed.has(statement)) continue;
      needed.add(statement);
      for (const reference of referencesIn(statement)) need(file, reference.text);
    }
  }

  load(entryFile);
  for (const name of names) need(entryFile, name);
  return inLoadOrder.filter((statement) => needed.has(statement));
}
