// Where a file mentions a variable, or a property of one.
import { append, holderOfThis, usesOfThis } from "./definitions.js";
import { keyName, memberOn, pathOf, unwrap, type Node } from "./expressions.js";
import { cached, type Source } from "./source.js";
import { nodeAt } from "./traversal.js";
import { isReference, readsOf, variableOf } from "./variables.js";

/** Every mention of the same variable or property as `place`. */
export function mentionsOf(place: Node, source: Source): Node[] {
  const node = unwrap(place);
  if (node.type !== "MemberExpression") {
    const variable = variableOf(node, source);
    if (variable) return readsOf(variable, source);
    return node.type === "Identifier" ? mentionsOfGlobal(node.name, source) : [];
  }
  if (pathOf(node) === "module.exports") return mentionsOfGlobal("exports", source);
  const name = keyName(node);
  const holder = unwrap(node.object).type === "ThisExpression" ? holderOfThis(node) : undefined;
  if (holder) return usesOfThis(holder, name ?? "", source);
  return propertyMentions(mentionsOf(node.object, source), source).get(name) ?? [];
}

/** `exports` is no variable, so its mentions are found in the text. Those of `module.exports` count among them. */
const mentionsOfGlobal = cached((name: string, source: Source): Node[] => {
  const { text, ast } = source.code;
  const mentions: Node[] = [];
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const node = nodeAt(at, ast, source);
    if (node.type !== "Identifier" || node.name !== name) continue;
    if (name === "exports" && pathOf(node.parent) === "module.exports") mentions.push(node.parent);
    else if (isReference(node) && !variableOf(node, source)) mentions.push(node);
  }
  return mentions;
});

/** The mentions of the property at a path, given those of the object. */
export function mentionsBelow(objects: Node[], path: readonly string[], source: Source): Node[] {
  return path.reduce((mentions, name) => propertyMentions(mentions, source).get(name) ?? [], objects);
}

const propertyMentions = cached((objects: Node[]): Map<string | undefined, Node[]> => {
  const byName = new Map<string | undefined, Node[]>();
  for (const member of objects.map(memberOn)) {
    if (member) append(byName, keyName(member), member);
  }
  return byName;
});
