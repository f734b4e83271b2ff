import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import { readText, remembered } from "./disk.js";

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** For settings of any shape: what is not an object counts as an empty one. */
export const asObject = (value: unknown): JsonObject => (isObject(value) ? value : {});

/** The strings in a setting that may be one, or a list. */
export const asStrings = (value: unknown): string[] => [value].flat().filter((item) => typeof item === "string");

/** JSON with comments and trailing commas. Broken text gives its first fault, and as much as could be read. */
export function parseJson(text: string): { value: unknown; fault?: string } {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return { value };
  const lines = text.slice(0, first.offset).split(/\r\n?|\n/);
  const cause = printParseErrorCode(first.error).replace(/\B[A-Z]/g, " $&");
  return { value, fault: `${cause.toLowerCase()} at line ${lines.length}, column ${lines.at(-1)!.length + 1}` };
}

/** Another tool's JSON file, which may be half typed. Nothing, if it cannot be read. */
export const readJsonObject = remembered((path): JsonObject | undefined => {
  const text = readText(path);
  return text === undefined ? undefined : asObject(parseJson(text).value);
});
