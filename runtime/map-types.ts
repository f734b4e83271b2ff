import type { Concurrency } from "./limit.js";
import type { MapOptions } from "./run-items.js";

export type Limit = Concurrency | MapOptions;

type Outcome<Kind, Result> = Kind extends "settled" ? PromiseSettledResult<Awaited<Result>> : Awaited<Result>;

export interface MapFunction<Kind extends "values" | "settled"> {
  <Item, Result>(
    items: Item[],
    limit: Limit,
    fn: (item: Item, index: number, array: Item[]) => Result,
  ): Promise<Outcome<Kind, Result>[]>;
  <Item, Result>(
    items: Iterable<Item>,
    limit: Limit,
    fn: (item: Item, index: number, array: Item[]) => Result,
  ): Promise<Outcome<Kind, Result>[]>;
}
