import type { TSESTree } from "@typescript-eslint/utils";
import type { Call, Node } from "../syntax/expressions.js";
import type { Location } from "../syntax/location.js";
import { arrayIteratedBy } from "../syntax/tree.js";

/** `items.map(callback)` and its relatives. */
export interface Mapping {
  kind: "map" | "array-from" | "flat-map";
  call: Call;
  items: Node;
  callback: Node;
  thisArgument?: Node;
  /** The callback stands for a helper, whose own fan-out has been seen to start work. */
  isSeenToWork?: boolean;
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
  | "other-work"
  | "pause"
  | "loop"
  | "shared-variable"
  | "depends-on-tasks"
  | "running-promise"
  | "several-lists"
  | "chained"
  | "conditional"
  | "library-map"
  | "this-argument"
  | "variable-reused"
  | "work-before-use"
  | "list-type"
  | "narrowing"
  | "wrapper"
  | "other-promise"
  | "promise-in-field"
  | "helper"
  | "no-concurrency"
  | "infinite-limit"
  | "started-work";

/** An obstacle, and the code that raises it. */
export interface ObstacleAt {
  obstacle: Obstacle;
  at: Node | Location;
}

/** The statements that hold the promises until the site takes them. */
export interface StoredList {
  declarator: TSESTree.VariableDeclarator;
  loop?: TSESTree.ForOfStatement;
  /** The work can move down to the site and nothing else would notice. */
  canMove: boolean;
}

/** An expression that makes one promise, and becomes a function that makes it. */
export interface DeferredValue {
  value: Node;
  /** `job = start()` in `const job = start(); jobs.push(job);`, where the value is only its name. */
  local?: TSESTree.VariableDeclarator;
  /** Properties and items that are read into constants first: they could change, or lose their type, before the start. */
  copies: Node[];
}

/** What has to change for a list to hold functions that start the work, in place of promises. */
export interface TaskList {
  values: DeferredValue[];
  /** Their callbacks come to return such a function. */
  mappings: Mapping[];
  /** None where the list is a literal in the site's call. */
  variable?: TSESTree.VariableDeclarator;
  /** A loop's `var` declarations, which become `let` so that each task has its own. */
  vars: TSESTree.VariableDeclaration[];
}

export type FanOut =
  | { kind: "none"; reason: "literal" | "started-elsewhere" | "bounded-by-author" }
  | { kind: "unknown"; reason: "too-deep" }
  /** One producer that a limiter call can replace. With an obstacle, only as a suggestion. */
  | {
      kind: "single";
      producers: [Producer];
      stored?: StoredList;
      defaultsToEmpty?: boolean;
      obstacle?: Obstacle;
      cause?: Location;
    }
  /** The code that builds the list stays, and one limiter call runs what it collects. */
  | { kind: "task-list"; producers: Producer[]; list: TaskList; obstacle?: undefined; cause?: undefined }
  /** No one call can replace it. */
  | { kind: "composite"; producers: Producer[]; obstacle: Obstacle; cause?: Location };

/** A fan-out whose tasks are seen to start. */
export type Started = Extract<FanOut, { producers: unknown }>;

export const STARTED_ELSEWHERE: FanOut = { kind: "none", reason: "started-elsewhere" };

export function producersOf(fanOut: FanOut): Producer[] {
  return "producers" in fanOut ? fanOut.producers : [];
}

export function composite(producers: Producer[], obstacle: Obstacle, cause?: Location): FanOut {
  if (producers.length === 0) return STARTED_ELSEWHERE;
  return { kind: "composite", producers: [...new Set(producers)], obstacle, cause };
}

export function itemsOf(producer: Producer): Node {
  if (producer.kind !== "push") return producer.items;
  const [loop] = producer.repeaters;
  if (loop && "right" in loop) return loop.right;
  return (loop && arrayIteratedBy(loop)) ?? producer.call;
}

export function deferredIn({ values, mappings }: TaskList): Node[] {
  const started = values.flatMap(({ local, value }) => (local ? [local.parent, value] : [value]));
  return [...started, ...mappings.map(({ callback }) => callback)];
}

/** The code that runs under the limit once a fan-out is fixed. */
export function tasksOf(fanOut: FanOut): Node[] {
  if (fanOut.kind === "task-list") return deferredIn(fanOut.list);
  return producersOf(fanOut).map((producer) => {
    if (producer.kind !== "push") return producer.callback;
    const loop = producer.repeaters.at(-1);
    return loop && "body" in loop ? (loop.body as Node) : producer.value;
  });
}

/** Where the edits of a fan-out's fix start, if that is above its site. */
export function startOf(fanOut: FanOut): number | undefined {
  if (fanOut.kind === "task-list") return fanOut.list.variable?.parent.range[0];
  return fanOut.kind === "single" ? fanOut.stored?.declarator.parent.range[0] : undefined;
}
