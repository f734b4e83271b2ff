// What a validation schema (zod, Joi, yup, valibot) lets through.
import { SCHEMA_PARSERS } from "../guesses/sizes.js";
import { definitionOf } from "../syntax/definitions.js";
import { asMethodCall, callTaking, lastName, literalProperty, type Call, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import type { FunctionNode } from "../syntax/tree.js";
import { capOf } from "./count.js";
import { atEachPath, type Path } from "./paths.js";
import { largest, type Size } from "./size.js";

const capsAt = atEachPath<Size | undefined>(undefined, (schema, path, source) => {
  if (schema.type === "ObjectExpression") return capInShape(schema, path, source);
  if (schema.type !== "CallExpression") return undefined;
  const name = lastName(schema.callee);
  const receiver = asMethodCall(schema)?.receiver;
  const [first] = schema.arguments;
  if (name === "pipe" && first) {
    const cap = path.length === 0 && schema.arguments.find((step) => /^(maxLength|length)$/.test(calledBy(step)));
    return cap ? capOf((cap as Call).arguments[0] ?? cap, source) : capOfSchema(first, path, source);
  }
  if (path.length === 0 && /^(max|length)$/.test(name) && first) return capOf(first, source);
  // `array()` wraps what came before, whose `max` is an item's. `transform` and `or` let anything through.
  if (/^(array|transform|or|union|preprocess)$/.test(name)) return undefined;
  const holdsKeys = /^((strict|loose)?object|extend|merge|and|keys|shape|append|optional|nullable)$/i.test(name);
  const own = holdsKeys && first && definitionOf(first, source);
  const isOwnKey = own && own.type === "ObjectExpression" && !!literalProperty(own, path[0] ?? "");
  const cap = own ? capOfSchema(first, path, source) : undefined;
  return cap ?? (receiver && !isOwnKey ? capOfSchema(receiver, path, source) : undefined);
});

function calledBy(node: Node): string {
  return node.type === "CallExpression" ? lastName(node.callee) : "";
}

function capInShape(shape: Node, [key, ...rest]: Path, source: Source): Size | undefined {
  const value = key === undefined ? undefined : literalProperty(shape, key);
  return value && capOfSchema(value, rest, source);
}

/** The most items that a schema allows in the list at a path. */
export function capOfSchema(schema: Node, path: Path, source: Source): Size | undefined {
  const caps = capsAt(path).behind(schema, source);
  return caps.length > 0 && caps.every((cap) => !!cap) ? largest(caps) : undefined;
}

/** The schema, the input and the path within it, where a call is `Schema.parse(input)` or `parse(Schema, input)`. */
export function parsingIn(call: Call, path: Path): { schema: Node; input: Node; path: Path } | undefined {
  const parser = SCHEMA_PARSERS.find(([method]) => method.test(lastName(call.callee)));
  const [first, second] = call.arguments;
  if (!parser || !first) return undefined;
  const receiver = asMethodCall(call)?.receiver;
  const isSchemaFirst = !!second && (!receiver || lastName(receiver) === "v");
  const schema = isSchemaFirst ? first : receiver;
  const isWrapped = parser[1] && (path[0] === parser[1] || path[0] === "output");
  return schema && { schema, input: isSchemaFirst ? second : first, path: isWrapped ? path.slice(1) : path };
}

/** `Schema`, for the handler in `procedure.input(Schema).mutation(handler)`. */
export function inputSchemaOf(handler: FunctionNode): Node | undefined {
  const call = callTaking(handler);
  for (let link = call && asMethodCall(call); link; link = asMethodCall(link.receiver)) {
    if (link.method === "input") return link.call.arguments[0];
  }
  return undefined;
}
