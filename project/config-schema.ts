import type { JSONSchema } from "@typescript-eslint/utils";
import { isObject } from "./json-file.js";
import { DEFAULT_OPTIONS, OPTIONS_SCHEMA, type Options } from "./options.js";

type Schema = JSONSchema.JSONSchema4;

const ruleOptions = Object.entries((OPTIONS_SCHEMA as JSONSchema.JSONSchema4ObjectSchema).properties ?? {});

export const CONFIG_KEYS: Record<string, Schema> = {
  $schema: { description: "Where an editor finds this schema.", type: "string" },
  ...Object.fromEntries(
    ruleOptions.map(([key, schema]) => [key, { ...schema, default: DEFAULT_OPTIONS[key as keyof Options] }]),
  ),
  ignore: {
    description: "Globs for files and folders that are not checked, from this file's folder.",
    type: "array",
    items: { type: "string", minLength: 1 },
  },
};

/** What `headgate.schema.json` holds. */
export const CONFIG_SCHEMA = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "headgate.json",
  allowComments: true,
  allowTrailingCommas: true,
  type: "object",
  additionalProperties: false,
  properties: CONFIG_KEYS,
};

/** What `schema` asks for, in words, unless `value` is such a thing. It knows the keywords that our schema uses. */
export function unmetBy(value: unknown, schema: Schema): string | undefined {
  if ("anyOf" in schema && schema.anyOf) {
    const meant = schema.anyOf.find(({ type }) => (type === "object") === isObject(value));
    return unmetBy(value, meant!);
  }
  if ("enum" in schema && schema.enum) {
    const choices: unknown[] = schema.enum;
    return choices.includes(value) ? undefined : `one of ${choices.map((it) => JSON.stringify(it)).join(", ")}`;
  }
  switch (schema.type) {
    case "boolean":
      return typeof value === "boolean" ? undefined : "true or false";
    case "integer": {
      const { minimum = 0 } = schema;
      if (Number.isSafeInteger(value) && (value as number) >= minimum) return undefined;
      return minimum === 1 ? "a positive integer" : `an integer of ${minimum} or more`;
    }
    case "array": {
      const isList = Array.isArray(value) && value.every((item) => !unmetBy(item, schema.items as Schema));
      return isList ? undefined : "a list of strings, none of them empty";
    }
    case "object": {
      const { properties = {} } = schema;
      const fits = ([key, part]: [string, unknown]) =>
        Object.hasOwn(properties, key) && !unmetBy(part, properties[key]!);
      if (isObject(value) && Object.entries(value).every(fits)) return undefined;
      return `an object with a positive integer for any of ${Object.keys(properties).join(", ")}`;
    }
    case "string":
      return typeof value === "string" && value.length >= (schema.minLength ?? 0)
        ? undefined
        : "a string that is not empty";
    default:
      throw new TypeError(`No check for the schema type ${String(schema.type)}`);
  }
}
