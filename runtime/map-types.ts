import type { MapLimit } from "./map-options.js";

type MapEntry<Kind, Value> = Kind extends "settled" ? PromiseSettledResult<Value> : Value;

/**
 * An array of entries. `Zero` is never inferred, so the second branch is never the result, but it alone is open to
 * inference. As with `Promise.all`, an expected array type then guides the callback and an expected iterable does not:
 * otherwise `Object.fromEntries(await ...)` would change its type.
 */
type MapEntries<Kind, Result, Zero extends 0> = Zero extends 0
  ? [MapEntry<Kind, Awaited<Result>>[]][Zero]
  : { readonly [index: number]: MapEntry<Kind, Result> };

type OnlyAny<Type> = 0 extends 1 & Type ? Type : never;

type ItemOf<Items> = Items extends Iterable<infer Item> ? Item : unknown;

/** What a receiver's own `map` passes. Inference cannot see into one that is overloaded or, as in cheerio, generic. */
type OwnMapArguments<Item, Args extends unknown[]> = unknown[] extends Args
  ? [value: Item, index: number]
  : Args extends [number, unknown]
    ? [index: number, element: unknown extends Args[1] ? Item : Args[1]]
    : Args;

/** A Node stream has a `map` too, which gives another stream. */
type AsyncSource<Item> = AsyncIterable<Item> & { map?: (callback: never) => AsyncIterable<unknown> };

/** One overload for each kind of receiver, so that each infers what `Promise.all(items.map(fn))` would. */
export interface MapFunction<Kind extends "values" | "settled"> {
  <Any, Result, Zero extends 0 = 0>(
    items: Any & OnlyAny<Any>,
    limit: MapLimit,
    fn: ((...args: OnlyAny<Any>[]) => Result) | CallableFunction,
  ): Promise<MapEntries<Kind, Result | OnlyAny<Any>, Zero>>;
  <Item, Result, Zero extends 0 = 0>(
    items: Item[],
    limit: MapLimit,
    fn: (value: Item, index: number, array: Item[]) => Result,
  ): Promise<MapEntries<Kind, Result, Zero>>;
  <Item, Result, Zero extends 0 = 0>(
    items: readonly Item[],
    limit: MapLimit,
    fn: (value: Item, index: number, array: readonly Item[]) => Result,
  ): Promise<MapEntries<Kind, Result, Zero>>;
  <Items extends readonly unknown[], Result, Zero extends 0 = 0>(
    items: Items,
    limit: MapLimit,
    fn: (value: Items[number], index: number, array: Items) => Result,
  ): Promise<MapEntries<Kind, Result, Zero>>;
  <Item, Result, Zero extends 0 = 0>(
    items: AsyncSource<Item>,
    limit: MapLimit,
    fn: (value: Item, index: number) => Result,
  ): Promise<MapEntries<Kind, Result, Zero>>;
  <Items, This, Args extends unknown[], Result, Zero extends 0 = 0>(
    items: Items & { map(callback: (this: This, ...args: Args) => never): unknown },
    limit: MapLimit,
    fn: (this: unknown extends This ? ItemOf<Items> : This, ...args: OwnMapArguments<ItemOf<Items>, Args>) => Result,
  ): Promise<MapEntries<Kind, Result, Zero>>;
  <Item, Result, Zero extends 0 = 0>(
    items: (Iterable<Item> & { map?: undefined }) | readonly Item[],
    limit: MapLimit,
    fn: (value: Item, index: number, array: Item[]) => Result,
  ): Promise<MapEntries<Kind, Result, Zero>>;
  <Item, Result, Zero extends 0 = 0>(
    items: AsyncSource<Item> | (Iterable<Item> & { map?: undefined }) | readonly Item[],
    limit: MapLimit,
    fn: (value: Item, index: number) => Result,
  ): Promise<MapEntries<Kind, Result, Zero>>;
}
