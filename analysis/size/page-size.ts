// How many rows a page has.
import { soundsLikeRequestBody, soundsLikeTotal } from "../guesses/sizes.js";
import { constantNumber } from "../summaries/constants.js";
import { definitionOf } from "../syntax/definitions.js";
import { alternativesOf, lastName, pathOf, rootOf, stringValue, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allNodes } from "../syntax/traversal.js";
import { asParameter, isGlobal, variableOf } from "../syntax/variables.js";
import { countOf } from "./count.js";
import { growsWithData, known, largest, short, unknown, type Size } from "./size.js";

/** The rows that `query` returns under a cap. A page whose size is out of sight is probably a small one. */
export function sizeOfPage(cap: Node, query: Node, source: Source): Size {
  const all = unknown(query, source, "query");
  const constant = constantNumber(cap, source);
  // To many databases, 0 and -1 mean no limit.
  if (constant !== undefined) return constant > 0 ? known(constant) : all;
  const value = definitionOf(cap, source);
  const isNoCap = ["undefined", "Infinity", "Number"].some((name) => isGlobal(rootOf(value), name, source));
  if (isNoCap && value.type !== "CallExpression") return all;
  if (value.type === "Literal") return Number(value.value) > 0 ? known(Number(value.value)) : all;
  const alternatives = alternativesOf(value);
  if (alternatives) return largest(alternatives.map((each) => sizeOfPage(each, query, source)));
  const count = countOf(cap, source);
  if (count.kind === "known" || growsWithData(count)) return count;
  const isClients = allNodes(value, source).some((node) => soundsLikeRequestBody(pathOf(node) ?? ""));
  if (isClients || (value.type === "MemberExpression" && soundsLikeTotal(lastName(value)))) return all;
  const variable = variableOf(value, source);
  const parameter = variable && asParameter(variable);
  return { ...short(cap, source), parameter: parameter && { fn: parameter.fn.range[0], position: parameter.position } };
}

const SELECT = /^\s*(select|with)\s[^]*\bfrom\b/i;
/** Only a limit at the end is the whole query's: an earlier one is a subquery's. `\0` stands for a template's value. */
const LIMIT_AT_END = /\b(?:limit\s+(?:\d+\s*,\s*)?|fetch\s+(?:first|next)\s+)(\d+|\0|[$:?@]\w*)[^()]*$/i;
const SELECT_TOP = /^\s*select\s+top\s+\(?(\d+)/i;

/** The rows of a SELECT that is written out. Undefined for any other text. */
export function sizeOfSql(statement: Node, source: Source): Size | undefined {
  const written = definitionOf(statement, source);
  const node = written.type === "TaggedTemplateExpression" ? written.quasi : written;
  const text =
    node.type === "TemplateLiteral" ? node.quasis.map(({ value }) => value.raw).join("\0") : stringValue(node);
  if (!text || !SELECT.test(text)) return undefined;
  const cap = (LIMIT_AT_END.exec(text) ?? SELECT_TOP.exec(text))?.[1];
  if (!cap) return unknown(statement, source, "query");
  return Number.isInteger(Number(cap)) ? known(Number(cap)) : short(statement, source);
}
