// How many rows a page has.
import { REQUEST_BODIES } from "../guesses/sizes.js";
import { constantNumber } from "../summaries/constants.js";
import { definitionOf } from "../syntax/definitions.js";
import { alternativesOf, keyName, pathOf, stringValue, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { asParameter, isGlobal, variableOf } from "../syntax/variables.js";
import { countOf } from "./count.js";
import { isOpaque, known, largest, short, unknown, type Passed, type Size } from "./size.js";

/** The rows that `query` returns under a cap. A page whose size is out of sight is probably a small one. */
export function sizeOfPage(cap: Node, query: Node, source: Source): Size {
  const all = unknown(query, source, "query");
  const constant = constantNumber(cap, source);
  // To many databases, 0 and -1 mean no limit.
  if (constant !== undefined) return constant > 0 ? known(constant) : all;
  const value = definitionOf(cap, source);
  const digits = stringValue(value);
  if (digits && /^\d+$/.test(digits)) return known(Number(digits));
  const isNoCap = ["undefined", "Infinity"].some((name) => isGlobal(value, name, source)) || value.type === "Literal";
  if (isNoCap || /^Number\.(MAX|POSITIVE)/.test(pathOf(value) ?? "")) return all;
  const alternatives = alternativesOf(value);
  if (alternatives) return largest(alternatives.map((each) => sizeOfPage(each, query, source)));
  const count = countOf(cap, source);
  if (!isOpaque(count) && count.kind !== "chosen") return count;
  if (/\.(length|size)$|total\w*$/i.test(pathOf(value) ?? "")) return all;
  if (REQUEST_BODIES.test(source.code.getText(value).replace(/^(Number|parseInt)\(|^\+/, ""))) return all;
  const passed = passedAs(value, query, source);
  const fallback = passed?.otherwise;
  const likely = fallback?.kind === "known" ? fallback.most : 1;
  return { ...short(cap, source), likely, passed };
}

/** Where the cap is a parameter, or a property of one, each call sets it. */
function passedAs(cap: Node, query: Node, source: Source): Passed | undefined {
  const variable = variableOf(cap.type === "MemberExpression" ? cap.object : cap, source);
  const parameter = variable && asParameter(variable);
  if (!variable || !parameter) return undefined;
  const name = variable.identifiers[0]!;
  const defaulted = name.parent.type === "AssignmentPattern" && cap.type === "Identifier" ? name.parent : undefined;
  const holder = (defaulted ?? name).parent;
  const key = cap.type === "MemberExpression" ? keyName(cap) : holder.type === "Property" ? keyName(holder) : undefined;
  const fallback = defaulted && constantNumber(defaulted.right, source);
  const otherwise = fallback ? known(fallback) : defaulted ? short(cap, source) : unknown(query, source, "query");
  return { fn: parameter.fn.range[0], position: parameter.position, as: "page", key, otherwise };
}

/** The rows of a SELECT that is written out. Undefined for any other text. */
export function sizeOfSql(statement: Node, source: Source): Size | undefined {
  const written = definitionOf(statement, source);
  const node = written.type === "TaggedTemplateExpression" ? written.quasi : written;
  const text =
    node.type === "TemplateLiteral" ? node.quasis.map(({ value }) => value.raw).join("\0") : stringValue(node);
  if (!text || !/^\s*(select|with)\s[^]*\bfrom\b/i.test(text)) return undefined;
  // Only a limit at the end is the whole query's: an earlier one is a subquery's.
  const end = /\b(?:limit\s+(?:\d+\s*,\s*)?|fetch\s+(?:first|next)\s+)(\d+|\0|[$:?@]\w*)[^()]*$/i.exec(text);
  const cap = (end ?? /^\s*select\s+top\s+\(?(\d+)/i.exec(text))?.[1];
  if (!cap) return unknown(statement, source, "query");
  if (/^\d/.test(cap)) return known(Number(cap));
  const value =
    cap === "\0" && node.type === "TemplateLiteral" ? node.expressions[holesIn(text, end!.index)] : boundTo(cap);
  return value ? sizeOfPage(value, statement, source) : short(statement, source);

  /** The value in `query("... LIMIT $2", [id, 20])`. */
  function boundTo(placeholder: string): Node | undefined {
    const { parent } = statement;
    const values = parent?.type === "CallExpression" ? parent.arguments[1] : undefined;
    if (values?.type !== "ArrayExpression") return undefined;
    const before = text!.slice(0, end!.index).split("?").length - 1;
    return values.elements[placeholder === "?" ? before : Number(placeholder.slice(1)) - 1] ?? undefined;
  }
}

function holesIn(text: string, end: number): number {
  return text.slice(0, end).split("\0").length - 1;
}
