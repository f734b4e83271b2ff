// One budget for each outermost call of a recursion: which of three ways can get it to every level?
import { runsWithin } from "../../analysis/nesting/callbacks.js";
import { nameNodeOf, definitionLocations, type CallEdge } from "../../analysis/nesting/call-graph.js";
import type { Recursion, RecursionBlocker } from "../../analysis/nesting/recursion.js";
import { overlapOf } from "../../analysis/nesting/overlap.js";
import { definitionOf, usesOfFunction } from "../../analysis/syntax/definitions.js";
import { callOf, methodCallOn, rootOf, unwrap, type Node } from "../../analysis/syntax/expressions.js";
import { cached, type Source } from "../../analysis/syntax/source.js";
import { ancestorsOf, contains, isFunction, ownerOf, type FunctionNode } from "../../analysis/syntax/tree.js";
import type { BudgetNames } from "./budget-names.js";
import { moveInside } from "./inner-function.js";
import { anchorFor, declareBudget, scopeOfAnchor } from "./local-budget.js";
import { canPassBudget } from "./pass-budget.js";
import { binderOf, findUnforwardable, ownUses } from "./signature.js";
import type { Budget } from "./step.js";
import { addParameter, canHaveTwin } from "./twin-function.js";

export type Strategy =
  /** The functions are inside one that makes a single call at a time, and see its variable. */
  | { kind: "variable"; anchor: Node }
  | { kind: "parameter" | "inner-function"; edges: CallEdge[] }
  | { kind: "none"; blocker: RecursionBlocker };

export const strategyFor = cached((recursion: Recursion, source: Source): Strategy => {
  const { functions } = recursion;
  const none = (reason: RecursionBlocker["reason"], at: Node): Strategy => ({
    kind: "none",
    blocker: { reason, at: (isFunction(at) && nameNodeOf(at)) || at },
  });
  const anchor = sharedAnchorOf(functions, source);
  if (anchor) return { kind: "variable", anchor };

  const outermost = new Set(functions);
  const edges = recursion.edges.filter(({ to }) => outermost.has(to));
  const overridden = edges.find(
    ({ at }) => at.type === "MemberExpression" && definitionLocations.behind(at, source).length > 1,
  );
  if (overridden) return none("overridden", overridden.at);
  for (const fn of functions) {
    const at =
      findUnforwardable(fn, source) ?? edges.find(({ at }) => fn.params.some((each) => contains(each, at)))?.at;
    if (at) return none("signature", at);
  }
  const indirect = edges.find((edge) => !isDirect(edge, outermost, source));
  if (indirect) return none("indirect", indirect.at);

  const withoutTwin = functions.find((fn) => !canHaveTwin(fn, source));
  const unpassable = edges.find((edge) => !canPassBudget(edge, source));
  if (!withoutTwin && !unpassable) return { kind: "parameter", edges };
  if (functions.length === 1 && functions[0]!.body.type === "BlockStatement") return { kind: "inner-function", edges };
  return withoutTwin ? none("signature", withoutTwin) : none("indirect", unpassable!.at);
});

export function recursionBudget(
  recursion: Recursion,
  names: BudgetNames,
  sharesTopLevel: boolean,
  source: Source,
): Budget | undefined {
  const { functions } = recursion;
  const strategy = strategyFor(recursion, source);
  if (strategy.kind === "none") return undefined;
  if (strategy.kind === "variable") {
    const name = names.declare([scopeOfAnchor(strategy.anchor)], [strategy.anchor, ...functions]);
    return { name, steps: [declareBudget(name, strategy.anchor, source)], places: [strategy.anchor] };
  }
  const name = names.declare(functions, functions);
  const steps =
    strategy.kind === "parameter"
      ? addParameter({ functions, edges: strategy.edges, budget: name, names, sharesTopLevel }, source)
      : moveInside(functions[0]!, strategy.edges, name, source);
  return { name, steps, places: functions.map(({ body }) => body) };
}

/** The first statement that declares or calls the functions, where their owner waits for each of its calls. */
function sharedAnchorOf(functions: FunctionNode[], source: Source): Node | undefined {
  const owner = ownerOf(functions[0]!);
  if (!isFunction(owner) || owner.body.type !== "BlockStatement") return undefined;
  const members = new Set<Node>(functions);
  let start = functions[0]!.range[0];
  for (const fn of functions) {
    const { references, isPrivate } = usesOfFunction(fn, source);
    if (ownerOf(fn) !== owner || !isPrivate || !contains(owner.body, fn) || fn.parent.type.endsWith("Definition"))
      return undefined;
    for (const mention of references) {
      const member = ancestorsOf(mention).find((above) => members.has(above));
      const isOwnCall = ownerOf(mention) === owner && callOf(mention) && !overlapOf(mention, new Map(), source);
      if (member ? !runsWithin(mention, member, source) : !isOwnCall) return undefined;
      start = Math.min(start, mention.range[0]);
    }
  }
  return anchorFor(owner.body.body.at(-1)!, start);
}

/** Whether a mention runs the function just as a call of its copy would: no wrapper between, and the same `this`. */
function isDirect({ at, to, kind }: CallEdge, functions: Set<Node>, source: Source): boolean {
  if (kind !== "named" || methodCallOn(at)) return false;
  const receiver = at.type === "MemberExpression" ? definitionOf(at.object, source) : undefined;
  if (receiver?.type === "ThisExpression") {
    const holder = ancestorsOf(at).find((above) => functions.has(above)) as FunctionNode;
    return binderOf(receiver) === binderOf(holder.type === "ArrowFunctionExpression" ? holder : holder.body);
  }
  if (ownUses(to, source).length > 0) return false;
  if (at.type === "Identifier") return to.parent.type !== "MethodDefinition";
  // `api.walk` is one function for good, while `child.walk` is whatever that object has.
  const root = definitionOf(rootOf(at), source);
  const isInstanceMember = "static" in to.parent && !to.parent.static;
  return !isInstanceMember && unwrap(root).type !== "NewExpression" && root.type !== "ThisExpression";
}
