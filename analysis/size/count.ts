import { soundsLikeCap, soundsLikeConcurrency } from "../guesses/sizes.js";
import { constantNumber } from "../summaries/constants.js";
import { argumentsFor, definitionOf } from "../syntax/definitions.js";
import { alternativesOf, lastName, unwrap, type Call, type Node } from "../syntax/expressions.js";
import { following, type Source } from "../syntax/source.js";
import { allNodes } from "../syntax/traversal.js";
import { arrayIteratedBy } from "../syntax/tree.js";
import { globalMethod, initializerOf, reassignmentsOf, variableOf } from "../syntax/variables.js";
import { isWindow } from "./batches.js";
import { sizeOf } from "./input-size.js";
import { guardedSize } from "./length-guards.js";
import {
  BATCH,
  isOpaque,
  known,
  largest,
  product,
  scaled,
  short,
  sum,
  tightest,
  tooDeep,
  unknown,
  type Size,
} from "./size.js";

/** How large can this number be? It is taken to be a count, so not negative. */
export const countOf: (count: Node, source: Source) => Size = following(tooDeep, (wrapped: Node, source) => {
  const node = unwrap(wrapped);
  const constant = constantNumber(node, source);
  if (constant !== undefined) return known(constant);
  const size = tightest(countOfValue(node, source), guardedSize(node, "value", source));
  const name = lastName(node.type === "CallExpression" ? node.callee : node);
  return isOpaque(size) && soundsLikeConcurrency(name) && !measuresList(node, source) ? short(node, source) : size;
});

/** Like `countOf`, for a number that cuts a list short. There, an imported `MAX_ROWS` is probably small. */
export function capOf(cap: Node, source: Source): Size {
  const size = countOf(cap, source);
  return isOpaque(size) && soundsLikeCap(lastName(cap)) && !measuresList(cap, source) ? short(cap, source) : size;
}

function measuresList(count: Node, source: Source): boolean {
  return allNodes(definitionOf(count, source), source).some((node) => lastName(node) === "length");
}

function countOfValue(node: Node, source: Source): Size {
  switch (node.type) {
    case "Identifier": {
      const variable = variableOf(node, source);
      if (!variable || reassignmentsOf(variable, source).length > 0) return unknown(node, source);
      const initializer = initializerOf(variable);
      const values = initializer ? [initializer] : argumentsFor(variable, source);
      return values?.length ? largest(values.map((value) => countOf(value, source))) : unknown(node, source);
    }
    case "MemberExpression":
      return ["length", "size"].includes(lastName(node)) ? sizeOf(node.object, source) : unknown(node, source);
    case "CallExpression":
      return countOfCall(node, source);
    case "BinaryExpression":
      return countOfArithmetic(node, node.operator, node.left, node.right, source);
    default: {
      const alternatives = alternativesOf(node);
      return alternatives ? largest(alternatives.map((each) => countOf(each, source))) : unknown(node, source);
    }
  }
}

function countOfCall(call: Call, source: Source): Size {
  const method = globalMethod(call, "Math", source);
  if (!method && !["Number", "parseInt"].includes(lastName(call.callee))) return unknown(call, source);
  const [first, ...others] = call.arguments.map((argument) => (method === "min" ? capOf : countOf)(argument, source));
  if (!first) return unknown(call, source);
  if (method === "min") return tightest(first, ...others);
  if (method === "max") return largest([first, ...others]);
  return !method || ["ceil", "floor", "round", "trunc"].includes(method)
    ? scaled(first, Math.ceil)
    : unknown(call, source);
}

function countOfArithmetic(node: Node, operator: string, left: Node, right: Node, source: Source): Size {
  const [first, second] = [countOf(left, source), countOf(right, source)];
  const constant = constantNumber(right, source);
  switch (operator) {
    case "+":
      return sum([first, second]);
    case "*":
      return product([first, second]);
    case "-":
      return scaled(first, (most) => most - (constant ?? 0));
    case "/":
      return constant && constant > 0 ? scaled(first, (most) => most / constant) : first;
    default:
      return unknown(node, source);
  }
}

/** How many times can this loop, or this `forEach` callback, run? */
export function roundsOf(repeater: Node, source: Source): Size {
  const array = arrayIteratedBy(repeater);
  if (array) return sizeOf(array, source);
  if (repeater.type === "ForOfStatement" || repeater.type === "ForInStatement") return sizeOf(repeater.right, source);
  const test = "test" in repeater ? repeater.test : undefined;
  const [first, ...others] = test ? conjunctsOf(test).map((each) => roundsWhile(each, repeater, source)) : [];
  return first ? tightest(first, ...others) : unknown(repeater, source);
}

function conjunctsOf(test: Node): Node[] {
  const conjuncts: Node[] = [];
  for (; test.type === "LogicalExpression" && test.operator === "&&"; test = test.left) conjuncts.push(test.right);
  return [test, ...conjuncts];
}

function roundsWhile(test: Node, loop: Node, source: Source): Size {
  if (test.type !== "BinaryExpression" || (test.operator !== "<" && test.operator !== "<="))
    return unknown(loop, source);
  const counter = variableOf(test.left, source);
  const start = counter && initializerOf(counter);
  const inclusive = test.operator.endsWith("=") ? 1 : 0;
  const update = loop.type === "ForStatement" ? loop.update : null;
  if (start && isWindow(start, test.right, loop, source)) return BATCH;
  const end = capOf(test.right, source);
  if (end.kind !== "known") return end;
  const step =
    update?.type === "AssignmentExpression" && update.operator === "+=" ? constantNumber(update.right, source) : 1;
  const advances =
    lastName(test.left) === "length" || update || (counter && reassignmentsOf(counter, source).length === 1);
  const from = (start && constantNumber(start, source)) ?? 0;
  return advances ? known(Math.ceil((end.most - from + inclusive) / (step || 1))) : unknown(loop, source);
}
