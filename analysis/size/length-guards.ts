import type { TSESTree } from "@typescript-eslint/utils";
import { append } from "../syntax/definitions.js";
import { asMethodCall, keyName, lastName, pathOf, rootOf, unwrap, type Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { returnedBy } from "../syntax/traversal.js";
import {
  alwaysLeaves,
  ancestorsOf,
  contains,
  countBefore,
  isFunction,
  isLoop,
  ownerOf,
  siblingsOf,
  statementOf,
  type FunctionNode,
} from "../syntax/tree.js";
import { declaratorOf, variableOf } from "../syntax/variables.js";
import { capOf } from "./count.js";
import { changesTo } from "./growth.js";
import { sizeOf } from "./input-size.js";
import { largest, scaled, tightest, type Size } from "./size.js";

/** What a test or a clamp says of the length or the value at `path`. */
interface Limit {
  subject: Node;
  path: string;
  /** Worked out only for the limits that are asked about. */
  bound(): Size;
  /** Changes in this range are part of the clamp. */
  range: TSESTree.Range;
}

/** The bound that the tests on the way to a node put on its length, or on its value if it is a number. */
export function guardedSize(node: Node, measure: "length" | "value", source: Source): Size | undefined {
  const path = pathOf(node);
  if (!path) return undefined;
  const paths = measure === "length" ? [`${path}.length`, `${path}.size`] : [path];
  const sizes = limitsAt(node, paths, source)
    .filter((limit) => stillHolds(limit, node, source))
    .map((limit) => limit.bound());
  const [first, ...others] = sizes;
  return first && tightest(first, ...others);
}

/** The bound in `filter((_, index) => index < 10)`. */
export function sizeByIndex(predicate: Node, source: Source): Size | undefined {
  const [test, another] = isFunction(predicate) ? returnedBy(predicate, source) : [];
  const index = test && !another ? (predicate as FunctionNode).params[1] : undefined;
  const limit = index && limitsIn(test!, true, source).find(({ path }) => path === pathOf(index));
  return limit && scaled(limit.bound(), (most) => most + 1);
}

function limitsAt(node: Node, paths: string[], source: Source): Limit[] {
  const limits: Limit[] = [];
  // A function declaration is hoisted, so it may run before the tests above it.
  for (let child = node; child.parent && child.type !== "FunctionDeclaration"; child = child.parent) {
    limits.push(...enclosingLimits(child, child.parent, source).filter(({ path }) => paths.includes(path)));
    const siblings = siblingsOf(child);
    for (const path of siblings ? paths : []) {
      const earlier = leavingLimits(siblings!, source).get(path) ?? [];
      const count = countBefore(earlier, child.range[0]);
      limits.push(...earlier.slice(Math.max(0, count - NEAREST_GUARDS), count));
    }
  }
  return limits;
}

/** Keeps a block of many guards and many sites linear. */
const NEAREST_GUARDS = 4;

function enclosingLimits(child: Node, parent: Node, source: Source): Limit[] {
  if (parent.type === "IfStatement" || parent.type === "ConditionalExpression") {
    return child === parent.test ? [] : limitsIn(parent.test, child === parent.consequent, source);
  }
  if (parent.type === "SwitchCase" && child !== parent.test) return limitsOfCase(parent, source);
  if (parent.type !== "LogicalExpression" || child !== parent.right || parent.operator === "??") return [];
  return limitsIn(parent.left, parent.operator === "&&", source);
}

/** In `switch (ids.length) { case 1: case 2: ... }` the length is that of any case that falls through to this one. */
function limitsOfCase(arm: TSESTree.SwitchCase, source: Source): Limit[] {
  const { discriminant: subject, cases } = arm.parent as TSESTree.SwitchStatement;
  const earlier = cases.slice(0, cases.indexOf(arm));
  const first = earlier.findLastIndex(({ consequent }) => consequent.some(alwaysLeaves)) + 1;
  const tests = [...earlier.slice(first), arm].map(({ test }) => test);
  if (!tests.every((test) => !!test)) return [];
  if (subject.type === "Literal")
    return subject.value === true && tests.length === 1 ? limitsIn(tests[0]!, true, source) : [];
  return limitsOn(subject, () => largest(tests.map((test) => capOf(test, source))), source);
}

/** What holds after each `if (...) throw`, `assert(...)` and clamp in a block, by the path that it limits. */
const leavingLimits = cached((statements: Node[], source: Source): Map<string, Limit[]> => {
  const byPath = new Map<string, Limit[]>();
  for (const statement of statements) {
    for (const limit of limitsAfter(statement, source)) append(byPath, limit.path, limit);
  }
  return byPath;
});

function limitsAfter(statement: Node, source: Source): Limit[] {
  if (statement.type === "IfStatement") {
    if (alwaysLeaves(statement.consequent)) {
      return [
        ...limitsIn(statement.test, false, source),
        ...(statement.alternate ? limitsAfter(statement.alternate, source) : []),
      ];
    }
    if (!statement.alternate) return limitsOfClamp(statement, source);
    return alwaysLeaves(statement.alternate) ? limitsIn(statement.test, true, source) : [];
  }
  const assigned = limitsOfAssignment(statement, source);
  if (assigned.length > 0) return assigned;
  const call = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  if (call?.type !== "CallExpression" || !/^(assert(\.ok)?|invariant)$/.test(pathOf(call.callee) ?? "")) return [];
  return call.arguments[0] ? limitsIn(call.arguments[0], true, source) : [];
}

/** `if (ids.length > 10) ids = ids.slice(0, 10);` leaves the larger of its two bounds. */
function limitsOfClamp({ test, consequent, range }: TSESTree.IfStatement, source: Source): Limit[] {
  const last = consequent.type === "BlockStatement" ? consequent.body.at(-1) : consequent;
  const assigned = last ? limitsOfAssignment(last, source) : [];
  return (assigned.length > 0 ? limitsIn(test, false, source) : []).flatMap((untouched) => {
    const cut = assigned.find(({ path }) => path === untouched.path);
    return cut ? [{ ...untouched, range, bound: () => largest([untouched.bound(), cut.bound()]) }] : [];
  });
}

/** `count = Math.min(count, 10)`, `ids = ids.slice(0, 10)`, `ids.length = 10` or `ids.splice(10)`. */
function limitsOfAssignment(statement: Node, source: Source): Limit[] {
  if (statement.type !== "ExpressionStatement") return [];
  const { expression, range } = statement;
  const cut = asMethodCall(expression);
  const [start, count] = cut?.method === "splice" && pathOf(cut.receiver) ? cut.call.arguments : [];
  if (start && !count && start.type !== "UnaryExpression")
    return [
      { subject: cut!.receiver, path: `${pathOf(cut!.receiver)}.length`, range, bound: () => capOf(start, source) },
    ];
  if (expression.type !== "AssignmentExpression" || expression.operator !== "=") return [];
  const { left: subject, right } = expression;
  const path = pathOf(subject);
  if (!path) return [];
  const value = { subject, path, range, bound: () => capOf(right, source) };
  const isCut = /^(slice|splice)$/.test(asMethodCall(right)?.method ?? "");
  return isCut ? [{ subject, path: `${path}.length`, range, bound: () => sizeOf(right, source) }] : [value];
}

function limitsOn(subject: Node, bound: () => Size, source: Source): Limit[] {
  const path = pathOf(subject);
  if (!path) return [];
  const limit = { subject, path, bound, range: subject.range };
  const measured = lengthKeptIn(subject, source);
  return measured ? [limit, { ...limit, ...measured }] : [limit];
}

const NEGATED: Record<string, string> = { "<": ">=", "<=": ">", ">": "<=", ">=": "<", "!==": "===", "!=": "==" };

/** The upper limits that follow from a test having the given outcome. */
function limitsIn(whole: Node, wholeOutcome: boolean, source: Source): Limit[] {
  const limits: Limit[] = [];
  const add = (subject: Node, cap: Node, isStrict: boolean): void => {
    const bound = (): Size => scaled(capOf(cap, source), (most) => (isStrict ? Math.ceil(most) - 1 : most));
    if (lastName(cap) !== "length") limits.push(...limitsOn(subject, bound, source));
  };
  const facts: [Node, boolean][] = [[whole, wholeOutcome]];
  for (const [wrapped, outcome] of facts) {
    const test = unwrap(wrapped);
    if (test.type === "UnaryExpression" && test.operator === "!") facts.push([test.argument, !outcome]);
    if (test.type === "LogicalExpression" && test.operator === (outcome ? "&&" : "||")) {
      facts.push([test.left, outcome], [test.right, outcome]);
    }
    if (test.type !== "BinaryExpression") continue;
    const operator = outcome ? test.operator : (NEGATED[test.operator] ?? "");
    if (/^(<=?|===?)$/.test(operator)) add(test.left, test.right, operator === "<");
    if (/^(>=?|===?)$/.test(operator)) add(test.right, test.left, operator === ">");
  }
  return limits;
}

/** The list whose length a name holds: `const count = ids.length`, or `const { length } = ids`. */
function lengthKeptIn(name: Node, source: Source): Pick<Limit, "subject" | "path"> | undefined {
  const variable = variableOf(name, source);
  const declarator = variable && declaratorOf(variable);
  if (!variable || !declarator?.init || declarator.parent.kind !== "const") return undefined;
  const { id, init } = declarator;
  const property = variable.identifiers[0]!.parent;
  const picked = property.type === "Property" && property.parent === id ? `.${keyName(property)}` : undefined;
  const path = pathOf(init) && (id.type === "Identifier" || picked) ? pathOf(init)! + (picked ?? "") : "";
  return /\.(length|size)$/.test(path) ? { subject: init, path } : undefined;
}

function stillHolds(limit: Limit, use: Node, source: Source): boolean {
  const { subject } = limit;
  if (variableOf(rootOf(subject), source) !== variableOf(rootOf(use), source)) return false;
  const changes = changesTo(use, source).filter((change) => !contains(limit, change));
  const owner = ownerOf(subject);
  // A nested function may run at any later time.
  if (ownerOf(use) !== owner) return changes.length === 0;
  const end = (ancestorsOf(use).findLast((above) => isLoop(above) && !contains(above, subject)) ?? use).range[1];
  const isBetween = ({ range: [start] }: Node): boolean => subject.range[0] < start && start < end;
  return !changes.some((change) =>
    ownerOf(change) === owner ? isBetween(change) : runsOtherCode(subject, use, source),
  );
}

/** Whether other functions can run between a guard and the use: at an `await`, or in a call. */
function runsOtherCode(guard: Node, use: Node, source: Source): boolean {
  const statement = ancestorsOf(guard).find((above) => siblingsOf(above) && !contains(above, use));
  return /\bawait\b|\(/.test(source.code.text.slice((statement ?? guard).range[1], statementOf(use).range[0]));
}
