// What a call into a package takes: a file, a request, a query or a process.
import {
  DATABASE_METHODS,
  DATABASE_OBJECTS,
  OPENING_FUNCTIONS,
  RESOURCE_PACKAGES,
  type Resource,
} from "../guesses/work.js";
import { definitionOf } from "../syntax/definitions.js";
import { lastName, unwrap, type Node } from "../syntax/expressions.js";
import { importOf, originalName, packageOf, type Import } from "../syntax/imports.js";
import { locationOf } from "../syntax/location.js";
import { cached, following, type Source } from "../syntax/source.js";
import { allSteps } from "../syntax/traversal.js";
import { isGlobal } from "../syntax/variables.js";
import { packageBehind, summarised } from "../summaries/summarise.js";
import { UNKNOWN, type Work } from "./work.js";

/** The function in `callee()`, `new callee()` or a tagged template. */
function calleeOf(node: Node): Node | undefined {
  if (node.type === "TaggedTemplateExpression") return node.tag;
  return node.type === "CallExpression" || node.type === "NewExpression" ? node.callee : undefined;
}

/** What a value is read from or made by: `a` in `a.b`, `a()`, `await a` and `promisify(a)`. */
function makerOf(node: Node): Node | undefined {
  if (node.type === "MemberExpression") return node.object;
  if (node.type === "AwaitExpression") return node.argument;
  return node.type === "CallExpression" && lastName(node.callee) === "promisify" ? node.arguments[0] : calleeOf(node);
}

/** The package that a value comes from in the end, as far as its own file shows. */
const packageInFile: (value: Node, source: Source) => Import | undefined = following(
  (): Import | undefined => undefined,
  (value: Node, source) => {
    const maker = makerOf(definitionOf(value, source));
    return importOf(value, source) ?? (maker && packageInFile(maker, source));
  },
);

const packages = summarised<Import | undefined>(undefined, packageInFile);

/** The same, where the project hands the value on: `export const api = axios.create()`. */
export function packageMaking(value: Node, source: Source): Import | undefined {
  let node: Node | undefined = unwrap(value);
  for (let steps = 0; node && steps < 8; steps++) {
    const found = packageBehind(node, source);
    if (found) return found;
    const definitions = packages.behind(node, source);
    if (definitions.length > 0 && /^(Identifier|MemberExpression)$/.test(node.type)) return definitions[0];
    node = makerOf(node);
    node &&= unwrap(node);
  }
  return undefined;
}

function resourceOf(callee: Node, from: Import | undefined, source: Source): Resource | undefined {
  if (isGlobal(callee, "fetch", source)) return "request";
  const name = originalName(callee, source);
  if (name.endsWith("Sync")) return undefined;
  const resource = from && RESOURCE_PACKAGES.find(([, names]) => names.test(packageOf(from)))?.[0];
  if (resource) return resource === "file" && OPENING_FUNCTIONS.test(name) ? "open-file" : resource;
  if (DATABASE_METHODS.test(name) && unwrap(callee).type === "MemberExpression") return "query";
  for (let part: Node | undefined = callee; part; part = makerOf(unwrap(part))) {
    if (DATABASE_OBJECTS.test(lastName(part))) return "query";
  }
  return undefined;
}

/** The work of a function whose body is out of sight. */
export function workOfUnseen(callee: Node, at: Node, source: Source): Work {
  const resource = resourceOf(callee, packageMaking(callee, source), source);
  return resource ? { kind: "starts", resource, at: locationOf(at, source) } : UNKNOWN;
}

/** Names the resource that some code with unknown work is seen to take. It reads no other file. */
export const workSeenIn = cached((code: Node, source: Source): Work => {
  for (const step of allSteps(code, source)) {
    const callee = step.type === "NewExpression" ? undefined : calleeOf(step);
    const resource = callee && resourceOf(callee, importOf(callee, source), source);
    if (resource) return { kind: "starts", resource, at: locationOf(step, source) };
  }
  return UNKNOWN;
});
