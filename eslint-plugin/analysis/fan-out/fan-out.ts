import type { TSESTree } from "@typescript-eslint/utils";
import type { Call, Node } from "../reading/expressions.js";

/** `items.map(callback)` and its relatives. */
export interface Mapping {
  kind: "map" | "array-from" | "flat-map";
  call: Call;
  items: Node;
  callback: Node;
  thisArgument?: Node;
  /** The loops that repeat the whole mapping, as in `for (...) list.push(...items.map(callback))`. */
  repeaters?: Node[];
}

/** `list.push(value)`, repeated by the loops around it. */
export interface Push {
  kind: "push";
  call: Node;
  value: Node;
  /** Loops and `forEach` callbacks, innermost first. */
  repeaters: Node[];
}

/** Code that makes some of the promises that a site waits for. */
export type Producer = Mapping | Push;

/** Why a fan-out's shape stands in the way of an automatic fix. */
export type Obstacle =
  | "flat-map"
  | "among-others"
  | "chained"
  | "conditional"
  | "library-map"
  | "loop"
  | "this-argument"
  | "variable-reused"
  | "work-before-use";

/** The statements that hold the promises until the site takes them. */
export interface Holding {
  declarator: TSESTree.VariableDeclarator;
  loop?: TSESTree.ForOfStatement;
  /** The work can move down to the site and nothing else would notice. */
  canMove: boolean;
}

export type FanOut =
  | { kind: "none"; reason: "literal" | "started-elsewhere" | "bounded-by-author" }
  | { kind: "unknown"; reason: "too-deep" }
  /** One producer that a limiter call can replace. With an obstacle, only as a suggestion. */
  | { kind: "single"; producers: [Producer]; holding?: Holding; defaultsToEmpty?: boolean; obstacle?: Obstacle }
  /** No one call can replace it. */
  | { kind: "composite"; producers: Producer[]; obstacle: Obstacle };

export const STARTED_ELSEWHERE: FanOut = { kind: "none", reason: "started-elsewhere" };

export function producersOf(fanOut: FanOut): Producer[] {
  return "producers" in fanOut ? fanOut.producers : [];
}

export function composite(producers: Producer[], obstacle: Obstacle): FanOut {
  return producers.length > 0 ? { kind: "composite", producers: [...new Set(producers)], obstacle } : STARTED_ELSEWHERE;
}

export function itemsOf(producer: Producer): Node {
  if (producer.kind !== "push") return producer.items;
  const [loop] = producer.repeaters;
  return loop && "right" in loop ? loop.right : producer.call;
}
