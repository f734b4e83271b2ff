// A call of `mapLimit` stands for the fan-out that it replaced. Otherwise one fix would change the verdict on the next.
import type { TSESTree } from "@typescript-eslint/utils";
import { callTaking, keyName, lastName, withWrappers, type Call, type Node } from "./expressions.js";
import { ancestorsOf, arrayIteratedBy, isFunction } from "./tree.js";

/** The names that a fix writes, with the prefix or the number that it adds where one is taken. */
const MAP_LIMIT = /map(Settled)?Limit\d*$/i;

export interface LimitedMap {
  call: Call;
  items: Node;
  limit: Node;
  callback: Node;
}

/** A call of `mapLimit` or `mapSettledLimit`, be it the package's, a vendored copy's or the inline helper's. */
export function asLimitedMap(call: Node | undefined): LimitedMap | undefined {
  if (call?.type !== "CallExpression" || call.arguments.length !== 3) return undefined;
  const name = lastName(call.callee);
  const [items, limit, callback] = call.arguments as [Node, Node, Node];
  return MAP_LIMIT.test(name) || otherNamesAround(call).has(name) ? { call, items, limit, callback } : undefined;
}

const otherNames = new WeakMap<Node, Set<string>>();

/** `each` in `import { mapLimit as each }` and in `const { mapLimit: each } = require(…)`. */
function otherNamesAround(node: Node): Set<string> {
  const program = ancestorsOf(node).at(-1) as TSESTree.Program;
  if (!otherNames.has(program)) {
    const renamings = program.body.flatMap(renamingsIn).filter(([original]) => MAP_LIMIT.test(original));
    otherNames.set(program, new Set(renamings.map(([, local]) => lastName(local))));
  }
  return otherNames.get(program)!;
}

function renamingsIn(statement: Node): [original: string, local: Node][] {
  if (statement.type === "ImportDeclaration")
    return statement.specifiers.map((each) => ["imported" in each ? lastName(each.imported) : "", each.local]);
  const patterns = statement.type === "VariableDeclaration" ? statement.declarations.map(({ id }) => id) : [];
  return patterns
    .flatMap((pattern) => (pattern.type === "ObjectPattern" ? pattern.properties : []))
    .map((property) => [keyName(property) ?? "", property.value ?? property]);
}

/** The list that a function is called for, item by item, with a limit or without. */
export function listMappedBy(fn: Node): Node | undefined {
  const limited = asLimitedMap(callTaking(fn));
  return limited?.callback === withWrappers(fn) ? limited.items : arrayIteratedBy(fn);
}

/** `mapLimit(tasks, 16, (task) => task())` */
export function runsItsItems({ callback }: LimitedMap): boolean {
  if (!isFunction(callback) || callback.body.type !== "CallExpression" || !callback.params[0]) return false;
  const { callee } = callback.body;
  return callee.type === "Identifier" && callee.name === lastName(callback.params[0]);
}
