// Which package, and which of its classes or functions, is behind a value? This is the one place that answers.
import { firstOf } from "../../project/first-of.js";
import { argumentsFor } from "../syntax/definitions.js";
import { alternativesOf, callTaking, keyName, lastName, unwrap, type Call, type Node } from "../syntax/expressions.js";
import { following, type Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import { isFunction, type FunctionNode } from "../syntax/tree.js";
import { asParameter, isGlobal, listOfItem, valuesOf, variableOf, type Variable } from "../syntax/variables.js";
import { isMadeByCall, RESULT, stepInto, type Meaning, type Origin } from "./meaning.js";
import { meaningsOf } from "./meanings-of.js";
import { valuesOfModules } from "./modules.js";
import { link } from "./other-files.js";
import { meaningsOfType } from "./type-meanings.js";

/** Where a value may be one of several, this is the first that comes from a package. */
export const originOf: (value: Node, source: Source) => Origin | undefined = following(
  (): Origin | undefined => undefined,
  (value: Node, source) => {
    const meanings = valuesOfModules(meaningsOf(value, source), source);
    const origin = originAmong(meanings, source);
    const node = unwrap(value);
    if (origin || node.type !== "MemberExpression" || meanings.some(({ kind }) => kind === "definition")) return origin;
    return step(originOf(node.object, source), keyName(node) ?? "");
  },
);

/** Whether the project's own code defines a value. No guess from a name may overrule that. */
export function isDefinedInSight(value: Node, source: Source): boolean {
  return valuesOfModules(meaningsOf(value, source), source).every(
    (meaning) => meaning.kind === "definition" && !isMadeByCall(meaning),
  );
}

function step(origin: Origin | undefined, name: string): Origin | undefined {
  return origin && stepInto(origin, name);
}

/** Asks a node in its own file, and keeps the answer. */
function askAt(
  meaning: Meaning,
  subject: string,
  source: Source,
  ask: (node: Node, source: Source) => Origin | undefined,
): Origin | undefined {
  if (!("id" in meaning)) return undefined;
  const answer = link(meaning, subject, source, (node, its) => {
    const origin = ask(node, its);
    return origin ? [{ kind: "package", ...origin }] : [];
  });
  return answer.find((each) => each.kind === "package");
}

export function originAmong(meanings: Meaning[], source: Source): Origin | undefined {
  return firstOf(meanings, (meaning) => {
    if (meaning.kind === "package") return meaning;
    const origin = askAt(meaning, "origin", source, originOfDefinition);
    return meaning.kind === "instance" ? step(origin, RESULT) : origin;
  });
}

function originOfDefinition(node: Node, source: Source): Origin | undefined {
  const of = (value: Node | null | undefined): Origin | undefined => (value ? originOf(value, source) : undefined);
  switch (node.type) {
    case "Identifier": {
      const variable = variableOf(node, source);
      return variable && originOfVariable(variable, source);
    }
    case "CallExpression":
      return originOfResult(node, source);
    case "NewExpression":
      return isGlobal(node.callee, "Proxy", source) ? of(node.arguments[0]) : step(of(node.callee), RESULT);
    case "TaggedTemplateExpression":
      return step(of(node.tag), RESULT);
    case "AwaitExpression":
      return of(node.argument);
    case "AssignmentExpression":
      return of(node.right);
    case "ClassDeclaration":
    case "ClassExpression":
      return of(node.superClass);
    case "TSInterfaceDeclaration":
      return firstOf(node.extends ?? [], (base) => originAmong(meaningsOfType(base, source), source));
    default:
      return firstOf(alternativesOf(node) ?? [], of);
  }
}

function originOfResult(call: Call, source: Source): Origin | undefined {
  const callee = originOf(call.callee, source);
  const [first] = call.arguments;
  const isPromisified = PROMISIFIERS.has(callee?.path.at(-1) ?? callee?.module ?? lastName(call.callee));
  if (first && isPromisified) return originOf(first, source);
  // A memo, a retry or a lock hands back what its function makes: `remember("db", () => new Pool())`.
  const thunks = call.arguments.flatMap((each) => (isFunction(each) && each.params.length === 0 ? [each] : []));
  const factories = valuesOfModules(meaningsOf(call.callee, source), source);
  return (
    firstOf(thunks, (thunk) => originOfReturned(thunk, source)) ??
    step(callee, RESULT) ??
    firstOf(factories, (factory) => askAt(factory, "origin()", source, originOfReturned))
  );
}

const PROMISIFIERS = new Set(["promisify", "promisifyAll", "pify"]);

function originOfReturned(fn: Node, source: Source): Origin | undefined {
  if (!isFunction(fn) || fn.generator) return undefined;
  const type = fn.returnType?.typeAnnotation;
  const declared = type && originAmong(meaningsOfType(type, source), source);
  return declared ?? firstOf(returnedBy(fn, source), (value) => originOf(value, source));
}

/** A name that is assigned later, an item of a list, or a parameter. */
function originOfVariable(variable: Variable, source: Source): Origin | undefined {
  const list = listOfItem(variable);
  if (list) return originOf(list, source);
  const parameter = asParameter(variable);
  const fallback = parameter?.pattern.type === "AssignmentPattern" ? parameter.pattern : undefined;
  const defaults = fallback?.left.type === "Identifier" ? [fallback.right] : [];
  const values = [...valuesOf(variable, source), ...defaults, ...(argumentsFor(variable, source) ?? [])];
  const isFirstParameter = parameter?.position === 0 && parameter.pattern.type === "Identifier";
  return (
    firstOf(values, (value) => originOf(value, source)) ??
    (isFirstParameter ? originHandedTo(parameter.fn, source) : undefined)
  );
}

/** `trx` in `db.transaction((trx) => …)` is the package's. `row` in `each(rows, (row) => …)` is the caller's. */
function originHandedTo(callback: FunctionNode, source: Source): Origin | undefined {
  const call = callTaking(callback);
  const isSetting = ({ type }: Node): boolean => type === "Literal" || type === "ObjectExpression";
  const earlier = call?.arguments.filter(({ range }) => range[1] <= callback.range[0]);
  return earlier?.every(isSetting) ? step(originOf(call!.callee, source), RESULT) : undefined;
}
