// A component's markup can use its scripts' variables. It is not parsed, so any word that is such a name counts as a use.
import { Reference, type Scope } from "@typescript-eslint/scope-manager";
import type { TSESTree } from "@typescript-eslint/utils";
import type { Lines } from "./lines.js";
import { Piece, type Span } from "./places.js";

const [READ, READ_AND_WRITE] = [1, 3];

/** Each use looks like an argument to an unknown function, and may also assign to a variable that is no constant. */
export function addMarkupReferences(scope: Scope, scripts: Span[], text: string, lines: Lines): void {
  const unused = new Map(scope.set);
  for (const { 0: name, index } of text.matchAll(/[\p{ID_Continue}$]+/gu)) {
    const variable = unused.get(name);
    if (!variable || scripts.some(({ start, end }) => start <= index && index < end)) continue;
    unused.delete(name);

    const node = (type: string, parent: object) =>
      Object.assign(new Piece(type, "", index, index + name.length, lines), { parent });
    const call = node("CallExpression", scope.block);
    const identifier = Object.assign(node("Identifier", call), { name }) as unknown as TSESTree.Identifier;
    Object.assign(call, { callee: node("Super", call), arguments: [identifier] });
    const declaration = variable.defs[0]?.parent;
    const canChange = declaration?.type === "VariableDeclaration" && declaration.kind !== "const";
    const reference = new Reference(identifier, scope, canChange ? READ_AND_WRITE : READ);
    reference.resolved = variable;
    variable.references.push(reference);
  }
}
