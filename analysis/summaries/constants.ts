import { summarised } from "./summarise.js";
import { importOf } from "../syntax/imports.js";
import { definitionOf } from "../syntax/definitions.js";
import { keyName, memberOn, rootOf, unwrap, withWrappers, type Node } from "../syntax/expressions.js";
import { cached, following, type Source } from "../syntax/source.js";
import { isWriteTarget } from "../syntax/effects.js";
import { literalNumberType } from "../syntax/checker.js";
import { readsOf, variableOf, type Variable } from "../syntax/variables.js";

const ARITHMETIC: Record<string, (left: number, right: number) => number> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "**": (left, right) => left ** right,
  "<<": (left, right) => left << right,
};

/** The number that an expression always has. */
export const constantNumber: (node: Node, source: Source) => number | undefined = following(
  (): number | undefined => undefined,
  (wrapped: Node, source) => {
    if (isOverwrittenProperty(unwrap(wrapped), source)) return undefined;
    const node = definitionOf(wrapped, source);
    if (node.type === "Literal") return typeof node.value === "number" ? node.value : undefined;
    if (node.type === "UnaryExpression" && (node.operator === "-" || node.operator === "+")) {
      const value = constantNumber(node.argument, source);
      return value !== undefined && node.operator === "-" ? -value : value;
    }
    if (node.type !== "BinaryExpression") return importedNumber(node, source) ?? literalNumberType(node, source);
    const left = constantNumber(node.left, source);
    const right = left === undefined ? undefined : constantNumber(node.right, source);
    const value = right === undefined ? undefined : ARITHMETIC[node.operator]?.(left!, right);
    return Number.isFinite(value) ? value : undefined;
  },
);

const definedNumbers = summarised<number | undefined>(undefined, (definition, source) => {
  const { parent } = withWrappers(definition);
  const name = parent && keyName(parent.type === "AssignmentExpression" ? parent.left : parent);
  // A property may be set again anywhere in its file, and then holds only a default.
  const writes =
    name && /^\w+$/.test(name)
      ? source.code.text.match(new RegExp(`\\.${name}\\s*([-+*|?]*=(?!=)|\\+\\+)`, "g"))
      : null;
  const isSetAgain = (writes?.length ?? 0) > (parent?.type === "AssignmentExpression" ? 1 : 0);
  return isSetAgain ? undefined : constantNumber(definition, source);
});

function importedNumber(name: Node, source: Source): number | undefined {
  const isName = name.type === "Identifier" || name.type === "MemberExpression";
  const [value, ...others] = isName && importOf(rootOf(name), source) ? definedNumbers.behind(name, source) : [];
  return others.length === 0 ? value : undefined;
}

function isOverwrittenProperty(node: Node, source: Source): boolean {
  const variable = node.type === "MemberExpression" ? variableOf(rootOf(node), source) : undefined;
  return !!variable && overwrittenProperties(variable, source).has(keyName(node));
}

const overwrittenProperties = cached((variable: Variable, source: Source): Set<string | undefined> => {
  const names = new Set<string | undefined>();
  for (const read of readsOf(variable, source)) {
    for (let member = memberOn(read); member; member = memberOn(member)) {
      if (isWriteTarget(member)) names.add(keyName(member));
    }
  }
  return names;
});
