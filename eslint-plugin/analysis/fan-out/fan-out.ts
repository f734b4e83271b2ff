import type { TSESTree } from "@typescript-eslint/utils";
import type { Call, Node } from "../reading/expressions.js";
import type { Location } from "../reading/location.js";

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

/** `list.push(value)`, repeated by the loops around it. An element of a literal is a push that nothing repeats. */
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

/** The edits after which a list holds functions that start the work, in place of promises. */
export interface TaskList {
  /** All the code that starts later: callbacks, pushed values, and the locals that move with them. */
  deferred: Node[];
  /** Where the first edit starts. */
  start: number;
}

export type FanOut =
  | { kind: "none"; reason: "literal" | "started-elsewhere" | "bounded-by-author" }
  | { kind: "unknown"; reason: "too-deep" }
  /** One producer that a limiter call can replace. With an obstacle, only as a suggestion. */
  | {
      kind: "single";
      producers: [Producer];
      holding?: Holding;
      defaultsToEmpty?: boolean;
      obstacle?: Obstacle;
      cause?: Location;
    }
  /** The code that builds the list stays, and one limiter call runs what it collects. */
  | { kind: "task-list"; producers: Producer[]; list: TaskList; obstacle?: undefined; cause?: undefined }
  /** No one call can replace it. */
  | { kind: "composite"; producers: Producer[]; obstacle: Obstacle; cause?: Location };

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

/** The code that runs under the limit once a fan-out is fixed. */
export function tasksOf(fanOut: FanOut): Node[] {
  if (fanOut.kind === "task-list") return fanOut.list.deferred;
  return producersOf(fanOut).map((producer) => {
    if (producer.kind !== "push") return producer.callback;
    const loop = producer.repeaters.at(-1);
    return loop && "body" in loop ? (loop.body as Node) : producer.value;
  });
}

/** Where the edits of a fan-out's fix start, if that is above its site. */
export function startOf(fanOut: FanOut): number | undefined {
  if (fanOut.kind === "task-list") return fanOut.list.start;
  return fanOut.kind === "single" ? fanOut.holding?.declarator.parent.range[0] : undefined;
}
