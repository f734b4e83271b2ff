import type { TSESTree } from "@typescript-eslint/utils";
import { append } from "../reading/definitions.js";
import { keyName, lastName, pathOf, rootOf, unwrap, type Node } from "../reading/expressions.js";
import { cached, type Source } from "../reading/source.js";
import {
  alwaysLeaves,
  ancestorsOf,
  contains,
  countBefore,
  isLoop,
  ownerOf,
  siblingsOf,
  statementOf,
} from "../reading/tree.js";
import { declaratorOf, variableOf } from "../reading/variables.js";
import { capOf } from "./count.js";
import { changesTo } from "./growth.js";
import { scaled, tightest, unknown, type Size } from "./size.js";

/** `subject <= cap`, or `subject < cap`. */
interface Limit {
  subject: Node;
  path: string;
  cap: Node;
  isStrict: boolean;
  range: TSESTree.Range;
}

/** The bound that the tests on the way to a node put on its length, or on its value if it is a number. */
export function guardedSize(node: Node, measure: "length" | "value", source: Source): Size | undefined {
  const path = pathOf(node);
  if (!path) return undefined;
  const paths = measure === "length" ? [`${path}.length`, `${path}.size`] : [path];
  const sizes = limitsAt(node, paths, source)
    .filter((limit) => stillHolds(limit, node, source))
    .map(({ cap, isStrict }) => scaled(capOf(cap, source), (most) => (isStrict ? Math.ceil(most) - 1 : most)));
  return tightest(unknown(node), ...sizes);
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
  if (parent.type !== "LogicalExpression" || child !== parent.right || parent.operator === "??") return [];
  return limitsIn(parent.left, parent.operator === "&&", source);
}

/** What holds after each `if (...) throw` and `assert(...)` in a block, by the path that it limits. */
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
    return statement.alternate && alwaysLeaves(statement.alternate) ? limitsIn(statement.test, true, source) : [];
  }
  const call = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  if (call?.type !== "CallExpression" || !/^(assert(\.ok)?|invariant)$/.test(pathOf(call.callee) ?? "")) return [];
  return call.arguments[0] ? limitsIn(call.arguments[0], true, source) : [];
}

const NEGATED: Record<string, string> = { "<": ">=", "<=": ">", ">": "<=", ">=": "<", "!==": "===", "!=": "==" };

/** The upper limits that follow from a test having the given outcome. */
function limitsIn(whole: Node, wholeOutcome: boolean, source: Source): Limit[] {
  const limits: Limit[] = [];
  const add = (subject: Node, cap: Node, isStrict: boolean): void => {
    const path = pathOf(subject);
    if (!path || lastName(cap) === "length") return;
    limits.push({ subject, path, cap, isStrict, range: subject.range });
    const measured = lengthKeptIn(subject, source);
    if (measured) limits.push({ ...measured, cap, isStrict, range: subject.range });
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

function stillHolds({ subject }: Limit, use: Node, source: Source): boolean {
  if (variableOf(rootOf(subject), source) !== variableOf(rootOf(use), source)) return false;
  const changes = changesTo(use, source);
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
