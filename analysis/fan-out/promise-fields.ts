// `jobs.map((job) => job.pending)`, where each object got its promise when it was made.
import { keyName, literalProperty, unwrap, type Node } from "../syntax/expressions.js";
import { locationOf } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { arrayIteratedBy, isFunction, type FunctionNode } from "../syntax/tree.js";
import { definitionOf, functionOf } from "../syntax/definitions.js";
import { asParameter, variableOf } from "../syntax/variables.js";
import { composite, producersOf, type FanOut, type Mapping, type Producer } from "./fan-out.js";
import { findFanOut } from "./find-fan-out.js";
import { waitedValues } from "./waited-values.js";

export function fanOutInField({ items, callback }: Mapping, source: Source): FanOut | undefined {
  if (!isFunction(callback)) return undefined;
  // A literal that the callback returns only carries what it has awaited.
  const waited = waitedValues(callback, source).filter(({ type }) => !/^(Object|Array)Expression$/.test(type));
  const fields = waited.flatMap((value) => fieldOfItem(value, callback, source) ?? []);
  if (fields.length === 0 || fields.length < waited.length) return undefined;
  const producers = fields.flatMap((field) => producersInField(items, field, source));
  return producers.length > 0 ? composite(producers, "promise-in-field", locationOf(waited[0]!, source)) : undefined;
}

/** `pending`, given `job.pending` in `(job) => …`, or `pending` in `({ pending }) => …`. */
function fieldOfItem(value: Node, callback: FunctionNode, source: Source): string | undefined {
  const isMember = value.type === "MemberExpression";
  const variable = variableOf(isMember ? value.object : value, source);
  const parameter = variable && asParameter(variable);
  if (parameter?.fn !== callback || parameter.position !== 0) return undefined;
  if (isMember) return parameter.pattern.type === "Identifier" ? keyName(value) : undefined;
  const name = variable!.identifiers[0]!;
  const property = name.parent;
  if (property.type === "ArrayPattern" && property === parameter.pattern)
    return String(property.elements.indexOf(name));
  return property.parent === parameter.pattern ? keyName(property) : undefined;
}

/** What starts the promise that each item of a list has in a field. A pair's fields are "0" and "1". */
export function producersInField(items: Node, field: string, source: Source): Producer[] {
  return producersOf(findFanOut(items, source)).flatMap((maker) => producersOfField(maker, field, source));
}

function producersOfField(maker: Producer, field: string, source: Source): Producer[] {
  const valuesIn = (object: Node): Node[] => {
    const made = definitionOf(object, source);
    const value = made.type === "ArrayExpression" ? made.elements[Number(field)] : literalProperty(made, field);
    const start = value && unwrap(definitionOf(value, source));
    return start?.type === "CallExpression" || start?.type === "NewExpression" ? [value!] : [];
  };
  if (maker.kind === "push") return valuesIn(maker.value).map((value) => ({ ...maker, value }));
  const { repeaters = [] } = maker;
  const callback = functionOf(maker.callback, source);
  if (!callback || callback.async) return [];
  const values = returnedBy(callback, source).flatMap(valuesIn);
  if (callback !== maker.callback || !arrayIteratedBy(callback))
    return values.map((value) => ({ ...maker, callback: value }));
  return values.map((value) => ({ kind: "push", call: value, value, repeaters: [callback, ...repeaters] }));
}
