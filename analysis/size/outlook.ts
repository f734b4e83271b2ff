// Will a list that has no small bound grow with users' data?
import type { FileRole } from "../../project/file-role.js";
import { definitionOf } from "../syntax/definitions.js";
import { rootOf, unwrap, type Call } from "../syntax/expressions.js";
import type { Location } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import { nodeAt } from "../syntax/traversal.js";
import { ancestorsOf } from "../syntax/tree.js";
import { usesOfValue } from "../work/resources.js";
import { asksForOneParent } from "./fetched-size.js";
import { growsWithData, type Size } from "./size.js";

export function outlookOf(size: Size, role: FileRole, source: Source): "grows" | "narrow" | "unknown" {
  // Only an author who expects many items writes a cap this large.
  if (size.kind !== "unknown") return size.kind === "known" ? "grows" : "unknown";
  // The files that a script lists are the project's own.
  if (growsWithData(size)) return size.isNarrow || (size.reason === "files" && role === "script") ? "narrow" : "grows";
  // The size was lost in some store or driver, but the search for resources sees further.
  const call = size.origin?.file === source.path ? callAt(size.origin, source) : undefined;
  if (!call || !usesOfValue(call, source).some(({ resource }) => resource === "query")) return "unknown";
  return asksForOneParent(call, source) ? "narrow" : "grows";
}

/** The call that gives the value at a place, or the object of which that is a part. */
function callAt({ range: [start, end] }: Location, source: Source): Call | undefined {
  const first = nodeAt(start, source.code.ast, source);
  const node = [first, ...ancestorsOf(first)].find(({ range }) => range[1] >= end)!;
  const value = definitionOf(node.type === "MemberExpression" ? rootOf(node) : node, source);
  const call = value.type === "AwaitExpression" ? unwrap(value.argument) : value;
  return call.type === "CallExpression" ? call : undefined;
}
