import type { JSONSchema } from "@typescript-eslint/utils";
import { DEFAULT_CONCURRENCY, type Concurrency } from "./concurrency.js";
import { RISKS, type Risk } from "./risk.js";

export interface Options {
  /** The limit that the fix writes. */
  concurrency: Concurrency;
  /** Calls of a lower risk are neither reported nor fixed. */
  minRisk: Risk;
  /** Input proven to be at most this long is not reported. */
  maxItems: number;
  /** Where the fix imports from: a package name or alias, the path of a vendored copy, or "inline". */
  runtime: string;
  /** More names that mean "already limited". */
  limiters: string[];
  /** Another way to say `minRisk: "low"`. */
  strict: boolean;
  /** What the limiter does after a rejection. The fix writes it, where it is not the default. */
  onError: "continue" | "stop" | "drain";
}

export const DEFAULT_OPTIONS: Options = {
  concurrency: DEFAULT_CONCURRENCY,
  minRisk: "medium",
  maxItems: 100,
  runtime: "headgate",
  limiters: [],
  strict: false,
  onError: "continue",
};

/** Lays the options of one source, such as the flags, over those of a weaker one. `strict` and `minRisk` stay in step. */
export function withOptions(base: Options, given: Partial<Options> = {}): Options {
  const defined: Partial<Options> = Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== undefined),
  );
  const endsStrict = defined.strict === false && base.minRisk === "low";
  const minRisk = defined.minRisk ?? (defined.strict ? "low" : endsStrict ? "medium" : base.minRisk);
  return { ...base, ...defined, minRisk, strict: minRisk === "low" };
}

const LIMIT: JSONSchema.JSONSchema4 = { type: "integer", minimum: 1, maximum: Number.MAX_SAFE_INTEGER };

export const OPTIONS_SCHEMA: JSONSchema.JSONSchema4 = {
  type: "object",
  additionalProperties: false,
  properties: {
    concurrency: {
      description: "The limit that the fix writes: one number, or a number for each resource.",
      anyOf: [
        LIMIT,
        {
          type: "object",
          additionalProperties: false,
          properties: Object.fromEntries(Object.keys(DEFAULT_CONCURRENCY).map((key) => [key, LIMIT])),
        },
      ],
    },
    minRisk: { description: "Calls of a lower risk are neither reported nor fixed.", type: "string", enum: [...RISKS] },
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
    strict: { description: 'The same as a minRisk of "low".', type: "boolean" },
    onError: {
      description: "What the limiter does after a rejection. The fix writes it, where it is not the default.",
      type: "string",
      enum: ["continue", "stop", "drain"],
    },
  },
};
