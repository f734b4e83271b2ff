// What a validation schema (zod, Joi, yup) lets through.
import { soundsLikeParsing } from "../guesses/sizes.js";
import { definitionOf } from "../syntax/definitions.js";
import { asMethodCall, callTaking, lastName, literalProperty, type Call, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import type { FunctionNode } from "../syntax/tree.js";
import { capOf } from "./count.js";
import { atEachPath, type Path } from "./paths.js";
import { largest, type Size } from "./size.js";

/** `array()` wraps what came before, whose `max` is an item's. The others let anything through. */
const DROPS_CAP = new Set(["array", "transform", "or", "union", "preprocess", "pipe"]);
const TAKES_SHAPE = new Set(["object", "strictObject", "looseObject", "extend", "merge", "and", "keys", "shape"]);

const capsAt = atEachPath<Size | undefined>(undefined, (schema, path, source) => {
  if (schema.type === "ObjectExpression") return capInShape(schema, path, source);
  if (schema.type !== "CallExpression") return undefined;
  const name = lastName(schema.callee);
  const receiver = asMethodCall(schema)?.receiver;
  const [first] = schema.arguments;
  if (path.length === 0 && (name === "max" || name === "length") && first) return capOf(first, source);
  if (DROPS_CAP.has(name)) return undefined;
  const own = TAKES_SHAPE.has(name) && first && definitionOf(first, source);
  const isOwnKey = own && own.type === "ObjectExpression" && !!literalProperty(own, path[0] ?? "");
  const cap = own ? capOfSchema(first, path, source) : undefined;
  return cap ?? (receiver && !isOwnKey ? capOfSchema(receiver, path, source) : undefined);
});

function capInShape(shape: Node, [key, ...rest]: Path, source: Source): Size | undefined {
  const value = key === undefined ? undefined : literalProperty(shape, key);
  return value && capOfSchema(value, rest, source);
}

/** The most items that a schema allows in the list at a path. */
export function capOfSchema(schema: Node, path: Path, source: Source): Size | undefined {
  const caps = capsAt(path).behind(schema, source);
  return caps.length > 0 && caps.every((cap) => !!cap) ? largest(caps) : undefined;
}

/** The schema, the input and the path within it, where a call is `Schema.parse(input)`. */
export function parsingIn(call: Call, path: Path): { schema: Node; input: Node; path: Path } | undefined {
  const { receiver: schema, method = "" } = asMethodCall(call) ?? {};
  const [input] = call.arguments;
  if (!schema || !input || !soundsLikeParsing(method)) return undefined;
  const isWrapped = path[0] === (method === "validate" ? "value" : method.startsWith("safe") && "data");
  return { schema, input, path: isWrapped ? path.slice(1) : path };
}

/** `Schema`, for the handler in `procedure.input(Schema).mutation(handler)`. */
export function inputSchemaOf(handler: FunctionNode): Node | undefined {
  const call = callTaking(handler);
  for (let link = call && asMethodCall(call); link; link = asMethodCall(link.receiver)) {
    if (link.method === "input") return link.call.arguments[0];
  }
  return undefined;
}
