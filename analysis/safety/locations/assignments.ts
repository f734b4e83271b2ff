// Where does a variable get its value?
import type { TSESTree } from "@typescript-eslint/utils";
import { asMethodCall, callTaking, keyName, unwrap, type Node } from "../../syntax/expressions.js";
import { cached, type Source } from "../../syntax/source.js";
import { asParameter, assignedValue, reassignmentsOf, type Variable } from "../../syntax/variables.js";
import { ANY, locationAt, parameterRoot, type AbstractLocation, type Key } from "./location.js";

/** A location, or what lies at `path` in the value of an expression. */
export type Value = AbstractLocation | { node: Node; path: Key[] };

/** The slots of a loop, which is given its variables as a function is given its parameters. */
export const ELEMENT_SLOT = 0;
const COUNTER_SLOT = 1;

const MAX_ASSIGNMENTS = 6;

export const assignmentsTo = cached((variable: Variable, source: Source): Value[] =>
  [...variable.identifiers, ...reassignmentsOf(variable, source).slice(0, MAX_ASSIGNMENTS)].flatMap((name) =>
    assignmentsToPattern(name, [], variable, source),
  ),
);

/** Climbs from a name to what its pattern is matched with. */
function assignmentsToPattern(pattern: Node, path: Key[], variable: Variable, source: Source): Value[] {
  const parent = pattern.parent!;
  const climb = (to: Node, ...keys: Key[]): Value[] => assignmentsToPattern(to, [...keys, ...path], variable, source);
  switch (parent.type) {
    case "Property":
      return climb(parent.parent, keyName(parent) ?? ANY);
    case "ArrayPattern":
      return climb(parent, String(parent.elements.findIndex((element) => element === pattern)));
    case "RestElement":
      return climb(parent.parent.type.endsWith("Pattern") ? parent.parent : parent);
    case "AssignmentPattern":
      return [...climb(parent), ...(isReferenceLike(parent.right) ? [{ node: parent.right, path }] : [])];
    case "TSParameterProperty":
      return climb(parent);
    case "VariableDeclarator":
      return assignmentsInDeclarator(parent, path, source);
    case "ForOfStatement":
      return [{ node: parent.right, path: [ANY, ...path] }];
    case "AssignmentExpression": {
      const node = assignedValue(pattern);
      return node ? [{ node, path }] : [];
    }
    default: {
      const parameter = asParameter(variable);
      return parameter?.fn === parent ? [locationAt(parameterRoot(parent, parameter.position, source), path)] : [];
    }
  }
}

function isReferenceLike(node: Node): boolean {
  return /^(Identifier|MemberExpression|ThisExpression)$/.test(unwrap(node).type);
}

function assignmentsInDeclarator(declarator: TSESTree.VariableDeclarator, path: Key[], source: Source): Value[] {
  const loop = declarator.parent.parent;
  const isPerRound = declarator.parent.kind !== "var";
  if ((loop.type === "ForOfStatement" || loop.type === "ForInStatement") && loop.left === declarator.parent) {
    if (isPerRound) return [locationAt(parameterRoot(loop, ELEMENT_SLOT, source), path)];
    return loop.type === "ForOfStatement" ? [{ node: loop.right, path: [ANY, ...path] }] : [];
  }
  if (isPerRound && isCounter(declarator)) return [locationAt(parameterRoot(loop, COUNTER_SLOT, source))];
  return declarator.init ? [{ node: declarator.init, path }] : [];
}

/** `i` in `for (let i = 0; i < n; i++)`. */
export function isCounter({ id, parent }: TSESTree.VariableDeclarator): boolean {
  const loop = parent.parent;
  if (loop.type !== "ForStatement" || loop.init !== parent || !loop.update || id.type !== "Identifier") return false;
  const steps = loop.update.type === "SequenceExpression" ? loop.update.expressions : [loop.update];
  return steps.some((step) => {
    const isCompound = step.type === "AssignmentExpression" && step.operator !== "=";
    const target = step.type === "UpdateExpression" ? step.argument : isCompound && step.left;
    return target && target.type === "Identifier" && target.name === id.name;
  });
}

/** Where an object is put, after which others can reach it: `registry.set(id, entry)`. */
export interface Store {
  /** Where the statement that stores it ends. */
  from: number;
  holder: Node;
  /** The key's expression. None stands for a new entry of a list, or for `holder` itself. */
  key?: Node;
  isEntry: boolean;
}

export const storesOf = cached((variable: Variable): Store[] => {
  const stores = variable.references.flatMap(({ identifier }): Store[] => {
    const { parent } = identifier;
    if (parent.type === "AssignmentExpression" && parent.right === identifier)
      return parent.left.type === "MemberExpression"
        ? [{ from: parent.range[1], holder: parent.left, isEntry: false }]
        : [];
    const taking = callTaking(identifier);
    const { call, method, receiver } = (taking && asMethodCall(taking)) ?? {};
    if (!call || !receiver || call.arguments.at(-1) !== identifier) return [];
    const entry = { from: call.range[1], holder: receiver, isEntry: true };
    if (method === "set" && call.arguments.length === 2) return [{ ...entry, key: call.arguments[0] }];
    return method === "push" || method === "add" ? [entry] : [];
  });
  return stores.slice(0, 2);
});
