// The size of a list that another file exports, with all that its own file adds to it.
import { summarised } from "../summaries/summarise.js";
import { usesOfThis } from "../syntax/definitions.js";
import { callTaking, keyName, rootOf, withWrappers, type Node } from "../syntax/expressions.js";
import { importOf } from "../syntax/imports.js";
import { mentionsBelow, mentionsOf } from "../syntax/mentions.js";
import type { Source } from "../syntax/source.js";
import { globalMethod, readsOf, variableOf } from "../syntax/variables.js";
import { growthsAt, type Growth } from "./growth.js";
import { sizeOf } from "./input-size.js";
import { guessedFromName } from "./named-size.js";
import { withGrowth } from "./place-size.js";
import { largest, TOO_DEEP, type Size } from "./size.js";

const definitions = summarised<Size>(TOO_DEEP, (definition, source) => {
  const size = sizeOfDefinition(definition, source);
  // An empty collection that others can reach is there to be filled by them.
  return size.kind === "known" && size.most === 0 ? TOO_DEEP : size;
});

/** Undefined where the name is no import, or its definition is out of sight. */
export function sizeOfImported(name: Node, source: Source): Size | undefined {
  const sizes = importOf(rootOf(name), source) ? definitions.behind(name, source) : [];
  const size = sizes.length > 0 ? largest(sizes) : undefined;
  return size?.kind === "unknown" && size.reason === "too-deep" ? undefined : size;
}

/** The size of a value, in the variable or property where it is put. */
export function sizeOfDefinition(value: Node, source: Source): Size {
  const outer = outermost(value, source);
  const { parent } = outer;
  if (parent?.type === "VariableDeclarator" && parent.id.type === "Identifier") return sizeOf(parent.id, source);
  const place =
    parent?.type === "AssignmentExpression"
      ? parent.left
      : parent && "key" in parent
        ? (parent.key as Node)
        : undefined;
  if (!place) return sizeOf(value, source);
  // Whoever holds the object can reach the property too.
  const holders = parent?.type === "Property" ? growthsAt(mentionsOfValue(parent.parent, source), source) : [];
  const growths: Growth[] = [
    ...growthsAt(mentionsOfValue(value, source), source),
    ...holders.filter(({ kind }) => kind !== "adds"),
  ];
  const size = withGrowth(sizeOf(value, source), growths, place, outer, source);
  return guessedFromName(size, place, source);
}

/** A value with its casts and its `Object.freeze`. */
function outermost(value: Node, source: Source): Node {
  const call = callTaking(value);
  return withWrappers(call && globalMethod(call, "Object", source) === "freeze" ? call : value);
}

/** Every mention of the variable or property in which a value is put. */
function mentionsOfValue(value: Node, source: Source): Node[] {
  const { parent } = outermost(value, source);
  const inside = (holder: Node, outside: Node[]): Node[] => {
    const name = keyName(parent!) ?? "";
    return [...usesOfThis(holder, name, source), ...mentionsBelow(outside, [name], source)];
  };
  switch (parent?.type) {
    case "VariableDeclarator":
      return mentionsOf(parent.id, source);
    case "AssignmentExpression":
      return mentionsOf(parent.left, source).filter((mention) => mention !== parent.left);
    case "Property":
      return inside(parent.parent, mentionsOfValue(parent.parent, source));
    case "PropertyDefinition": {
      const owner = parent.parent.parent;
      const variable = owner.id && variableOf(owner.id, source);
      return inside(owner, variable ? readsOf(variable, source) : []);
    }
    default:
      return [];
  }
}
