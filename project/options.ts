import type { JSONSchema } from "@typescript-eslint/utils";

export interface Options {
  /** The limit that the fix writes. */
  concurrency: number;
  /** Input proven to be at most this long is not reported. */
  maxItems: number;
  /** Where the fix imports from: a package name or alias, the path of a vendored copy, or "inline". */
  runtime: string;
  /** More names that mean "already limited". */
  limiters: string[];
  /** Also report lists that are probably short, but not proven to be. */
  strict: boolean;
  /** What the limiter does after a rejection. The fix writes it, where it is not the default. */
  onError: "continue" | "stop" | "drain";
}

export const DEFAULT_OPTIONS: Options = {
  concurrency: 16,
  maxItems: 100,
  runtime: "headgate",
  limiters: [],
  strict: false,
  onError: "continue",
};

export const OPTIONS_SCHEMA: JSONSchema.JSONSchema4 = {
  type: "object",
  additionalProperties: false,
  properties: {
    concurrency: {
      description: "The limit that the fix writes.",
      type: "integer",
      minimum: 1,
      maximum: Number.MAX_SAFE_INTEGER,
    },
    maxItems: { description: "Input proven to be at most this long is not reported.", type: "integer", minimum: 0 },
    runtime: {
      description: 'Where the fix imports from: a package name, the path of a vendored copy, or "inline".',
      type: "string",
      minLength: 1,
    },
    limiters: {
      description: 'More names that mean "already limited".',
      type: "array",
      items: { type: "string", minLength: 1 },
    },
    strict: { description: "Also report lists that are probably short, but not proven to be.", type: "boolean" },
    onError: {
      description: "What the limiter does after a rejection. The fix writes it, where it is not the default.",
      type: "string",
      enum: ["continue", "stop", "drain"],
    },
  },
};
