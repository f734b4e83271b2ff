import type { Node } from "../../analysis/syntax/expressions.js";
import { cached, type Source } from "../../analysis/syntax/source.js";
import { allNodes } from "../../analysis/syntax/traversal.js";
import { ancestorsOf } from "../../analysis/syntax/tree.js";
import { freeName, isTaken } from "../free-name.js";

/** Names for a file's new budgets, such that none hides another, or one of the file's own names. */
export class BudgetNames {
  readonly #source: Source;
  readonly #declaredAt = new Map<Node, Set<string>>();
  /** The number of the last twin of each name. */
  readonly #twins = new Map<string, number>();
  readonly #declaredWithin = new Map<Node, Set<string>>();

  constructor(source: Source) {
    this.#source = source;
  }

  /** A name to declare in each of `scopes`, for use in the code of `users`. */
  declare(scopes: Node[], users: Node[]): string {
    const above = [...new Set(scopes.flatMap(ancestorsOf))];
    const isUsed = (name: string): boolean =>
      scopes.some((scope) => this.#declaredWithin.get(scope)?.has(name)) ||
      above.some((scope) => this.#declaredAt.get(scope)?.has(name)) ||
      isNameInUse(name, users, this.#source);
    const name = freeName("budget", isUsed, (this.#declaredWithin.get(scopes[0]!)?.size ?? 0) + 1);
    for (const scope of scopes) add(this.#declaredAt, scope, name);
    for (const scope of [...scopes, ...above]) add(this.#declaredWithin, scope, name);
    return name;
  }

  /** A name for a function that takes a budget, which is new to the whole file. */
  twinOf(name: string): string {
    const own = namesIn(this.#source.code.ast, this.#source);
    const count = this.#twins.get(name) ?? 0;
    const twin = freeName(`${name}WithBudget`, (candidate) => own.has(candidate), count + 1);
    this.#twins.set(name, Number(/\d*$/.exec(twin)![0] || 1));
    return twin;
  }
}

function add(names: Map<Node, Set<string>>, scope: Node, name: string): void {
  names.set(scope, (names.get(scope) ?? new Set()).add(name));
}

/** Whether some code can see a name, or has it anywhere inside. */
export function isNameInUse(name: string, code: Node[], source: Source): boolean {
  return isTaken(name, code, source) || code.some((node) => namesIn(node, source).has(name));
}

const namesIn = cached(
  (code: Node, source: Source): Set<string> =>
    new Set(allNodes(code, source).flatMap((node) => (node.type === "Identifier" ? node.name : []))),
);
