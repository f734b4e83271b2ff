import assert from "node:assert/strict";
import ts from "typescript";
import { typeCheck } from "./type-check.js";

const DECLARATIONS = `
import { createBudget, createLimiter, mapLimit, mapSettledLimit } from "../../runtime/index.js";
interface A { id: number; a: string }
interface B { id: number; b: boolean }
declare const names: string[], frozen: readonly string[], anything: any, anyList: any[], nothing: never[];
declare const pair: [number, string], frozenPair: readonly [A, B], optionalPair: [number, string?], unknowns: unknown[];
declare const either: A[] | B[], mixedEither: readonly A[] | B[], orNever: A[] | never[], both: A[] & { tag: 1 };
declare const maybe: A[] | undefined, gaps: (A | null | undefined)[], promises: Promise<number>[], nested: string[][];
declare const bytes: Uint8Array, set: Set<A>, table: Map<string, A>, match: RegExpMatchArray;
declare class Rows<Row> extends Array<Row> { count: number }
declare const rows: Rows<A>;
interface Selection<Node> extends Iterable<Node> {
  map<Item, Mapped>(
    this: Selection<Item>,
    fn: (this: Item, index: number, element: Item) => Mapped | Mapped[] | null | undefined,
  ): Selection<Mapped>;
}
interface PlainSelection { map<Mapped>(fn: (this: A, index: number, element: A) => Mapped): Mapped[] }
interface Collection<Key, Value> extends Map<Key, Value> {
  map<Mapped>(fn: (value: Value, key: Key, collection: this) => Mapped): Mapped[];
  map<This, Mapped>(fn: (this: This, value: Value, key: Key, collection: this) => Mapped, thisArg: This): Mapped[];
}
interface List<Item> extends Iterable<Item> {
  map<Mapped>(fn: (value: Item, key: number, list: this) => Mapped, context?: unknown): List<Mapped>;
}
interface Chain<Item> extends Iterable<Item> {
  map<Mapped>(fn: (value: Item, index: number) => Mapped): Chain<Mapped>;
  map(property: string): Chain<unknown>;
}
declare const selection: Selection<A>, plainSelection: PlainSelection, collection: Collection<string, A>;
declare const list: List<A>, listOrArray: List<A> | A[], opaque: Collection<string, unknown>, chain: Chain<A>;
interface Stream extends AsyncIterable<A> { map(fn: (data: any, options?: { signal?: unknown }) => any): Stream }
interface Page extends AsyncIterable<B> { map<Mapped>(fn: (value: A) => Mapped): Mapped[] }
declare const feed: AsyncGenerator<A>, stream: Stream, page: Page;
declare function load(name: string): Promise<A>;
declare function loadAny(name: string): any;
declare function overloaded(name: string): Promise<A>;
declare function overloaded(id: number): Promise<A>;
declare function overloaded(key: string | number): Promise<B>;
declare function wrap<Value>(value: Value): Promise<{ value: Value }>;
declare function fetchAs<Value = unknown>(name: string): Promise<Value>;
declare function thenable(name: string): PromiseLike<A>;
declare function take(list: { kind: "a" | "b" }[]): void;
`;

// Each is a function body, in which ALL(receiver; callback) stands for the fan-out.
const BODIES = [
  "return ALL(page; async (item) => item.a)",
  "return ALL(names; load)",
  "return ALL(names; async (name, index, all) => ({ name, index, all }))",
  "return ALL(names; (name) => name.length)",
  "return ALL(names; (name) => (name ? load(name) : null))",
  "return ALL(names; async (name) => { if (name) return 1; })",
  "return ALL(names; async () => {})",
  "return ALL(names; async () => { throw new Error(); })",
  "return ALL(names; async (name) => (name ? 'x' : 'y'))",
  "return ALL(names; async () => 'x')",
  "return ALL(names; () => 1)",
  "return ALL(names; async (name) => [name, 1])",
  "return ALL(names; async (name) => [name, 1] as const)",
  "return ALL(names; thenable)",
  "return ALL(names; loadAny)",
  "return ALL(names; anything)",
  "return ALL(names; overloaded)",
  "return ALL(names; wrap)",
  "return ALL(names; fetchAs)",
  "return ALL(names; fetchAs<B>)",
  "return ALL(names; Promise.resolve)",
  "return ALL(names; async (...args) => args)",
  "return ALL(names; async (name: string, index: number, all: string[]) => all[index] + name)",
  "return ALL(names; async (name: unknown) => name)",
  "return ALL(frozen; async (name, index, all) => ({ name, index, all }))",
  "return ALL(frozen; wrap)",
  "return ALL((['a', 'b'] as const); async (name) => name)",
  "return ALL([1, 'b', ...names]; async (item) => item)",
  "return ALL([{ a: 1 }, { b: 2 }]; async (item) => item)",
  "return ALL(pair; async (item, index, all) => ({ item, index, all }))",
  "return ALL(frozenPair; async (item) => item)",
  "return ALL(optionalPair; async (item) => item)",
  "return ALL(either; async (item) => item)",
  "return ALL(either; async ({ id }, index) => id + index)",
  "return ALL(either; async (item: A | B, index: number, all: (A | B)[]) => all[index] ?? item)",
  "return ALL(mixedEither; async (item) => item)",
  "return ALL(orNever; async (item) => item)",
  "return ALL(both; async (item) => item)",
  "return ALL((maybe ?? []); async (item) => item)",
  "return ALL((maybe || names); async (item) => item)",
  "return ALL(gaps; async (item) => item?.id)",
  "return ALL(promises; (item) => item)",
  "return ALL(nothing; async (item) => item)",
  "return ALL(unknowns; async (item) => item)",
  "return ALL(rows; async (row) => row)",
  "return ALL(match; load)",
  "return ALL(nested; (group) => ALL(group; load))",
  "return ALL(anyList; async (item, index) => ({ item, index }))",
  "return ALL(anything; async (item: string) => item.length)",
  "return ALL(anything; async (index: number, element: A, more: B, most: B) => [index, element, more, most])",
  "return ALL(anything; load)",
  "return (await ALL(anything; load)).filter((item: any) => item)",
  "return <T extends A[]>(items: T) => ALL(items; async (item) => item)",
  "return <T extends readonly A[]>(items: T) => ALL(items; async (item) => item)",
  "return <T extends A[] | B[]>(items: T) => ALL(items; async (item) => item.id)",
  "return <T, R>(items: T[], fn: (item: T) => Promise<R>) => ALL(items; fn)",
  "return <T, R>(items: T[], fn: (item: T) => R) => ALL(items; async (item) => fn(item))",
  "return <T extends { list: A[] }>(owner: T, items: T['list']) => ALL(items; async (item) => item)",
  "return <T extends List<A>>(items: T) => ALL(items; async (item) => item)",
  "return <T>(items: List<T>) => ALL(items; async (item) => item)",
  "return <T>(items: Collection<string, T>) => ALL(items; async (item, key) => ({ item, key }))",
  "return <T>(items: T[] | readonly T[]) => ALL(items; async (item) => item)",
  "return <T>(items: T | T[]) => ALL((Array.isArray(items) ? items : [items]); async (item) => item)",
  "return ALL(listOrArray; async (item) => item)",
  "return ALL([...set]; async (item) => item)",
  "return ALL(Array.from(table); async ([key, item]) => ({ key, item }))",
  "return ALL(Object.entries({ a: 1 }); async ([key, value]) => key + value)",
  "return ALL(Array.from({ length: 9 }); async (item, index) => ({ item, index }))",
  "return ALL(Array(9).fill(0); async (item, index) => ({ item, index }))",
  "return ALL(names.filter((name) => name).map((name) => ({ name })); async (item) => item)",
  "return ALL(bytes; (byte, index, all) => byte + index + all.byteOffset)",
  "return ALL(set.values(); async (item, index) => ({ item, index }))",
  "return ALL(selection; async (index, element) => ({ index, element }))",
  "return ALL(selection; async function () { return this.id; })",
  "return ALL(plainSelection; async function (index, element) { return { self: this, index, element }; })",
  "return ALL(collection; async (item, key, all) => ({ item, key, size: all.size }))",
  "return ALL(opaque; async (item, key) => ({ item, key }))",
  "return ALL(list; async (item, index, all) => ({ item, index, all }))",
  "return ALL(list; wrap)",
  "return ALL(chain; async (item, index) => ({ item, index }))",
  "const [first, ...rest] = await ALL(names; load); return { first, rest }",
];

const CONTEXTUAL_BODIES = [
  "const result: { kind: 'a' }[] = await ALL(names; async () => ({ kind: 'a' })); return result",
  "const result: { kind: 'a' }[] = await ALL(either; async (item) => ({ kind: 'a' })); return result",
  "const result: { kind: 'a' }[] = await ALL(frozen; () => ({ kind: 'a' })); return result",
  "const result: [string, number][] = await ALL(names; async (name) => [name, 1]); return result",
  "const result: Promise<[string, A][]> = ALL(names; async (name) => [name, await load(name)]); return result",
  "const result: B[] = await ALL(names; async (name) => fetchAs(name)); return result",
  "const result: A[] = await ALL(anything; async (name: string) => name); return result",
  "return async (): Promise<{ kind: 'a' }[]> => ALL(names; async () => ({ kind: 'a' }))",
  "return <T, R>(items: T[], fn: (item: T) => Promise<R>): Promise<R[]> => ALL(items; fn)",
  "return async <T>(items: T[]): Promise<T[]> => await ALL(items; async (item) => item)",
  "return <T extends A[] | B[]>(items: T): Promise<(A | B)[]> => ALL(items; async (item) => item)",
  "take(await ALL(names; async (name) => ({ kind: name ? 'a' : 'b' })))",
  "return Object.fromEntries(await ALL(names; async (name) => [name, await load(name)]))",
  "return new Map(await ALL(names; async (name) => [name, await load(name)] as const))",
  "const byName: Record<'a', A> = Object.fromEntries(await ALL(names; async (name) => [name, await load(name)]))",
  "return Object.fromEntries(await ALL(names; async (name) => [name, await load(name)] as const))",
  "const result: readonly [string, 1][] | undefined = await ALL(names; async (name) => [name, 1]); return result",
  "const [[name]] = await ALL(names; async (name) => [name, 1]); return name",
  "const result: [{ kind: 'a' }, string][] = await ALL(list; async (item) => [{ kind: 'a' }, item.a]); return result",
  "return new Set(await ALL(names; load))",
  "return (await ALL(names; async (name) => [name])).flat()",
];

const INNERMOST_SITE = /ALL\(((?:(?!ALL\()[^;])*); (?!.*ALL\()/;

function spell(body, open) {
  let text = body;
  for (let site; (site = INNERMOST_SITE.exec(text));) {
    const start = site.index + site[0].length;
    let end = start;
    for (let depth = 1; (depth += { "(": 1, ")": -1 }[text[end]] ?? 0);) end++;
    text = text.slice(0, site.index) + open(site[1], text.slice(start, end)) + text.slice(end + 1);
  }
  return text;
}

const PAIRS = [
  ...[...BODIES, ...CONTEXTUAL_BODIES].map((body) => ({ body, native: "all", ours: "mapLimit" })),
  ...BODIES.map((body) => ({ body, native: "allSettled", ours: "mapSettledLimit" })),
  {
    body: "const r: PromiseSettledResult<{ kind: 'a' }>[] = await ALL(names; async () => ({ kind: 'a' })); return r",
    native: "allSettled",
    ours: "mapSettledLimit",
  },
].map(({ body, native, ours }) => [
  spell(body, (items, fn) => `Promise.${native}(${items}.map(${fn}))`),
  spell(body, (items, fn) => `${ours}(${items}, 16, ${fn})`),
]);

const ACCEPTED = [
  "const ids: number[] = await mapLimit(feed, 2, async (item, index) => item.id + index)",
  "const ids: PromiseSettledResult<number>[] = await mapSettledLimit(stream, 2, async (item) => item.id)",
  "const ids: number[] = await createLimiter(2).map(feed, async (item) => item.id)",
  "const all = <T>(items: Iterable<T> | AsyncIterable<T>): Promise<T[]> => mapLimit(items, 2, async (item) => item)",
  "const ids: number[] = await Promise.all([async () => 1].map(createLimiter(2)))",
  "const one: A = await createLimiter(2)(() => load('a'), { weight: 2, signal: undefined })",
  "createLimiter({ concurrency: 2, backoff: { when: (error) => error.code === 'POOL', retries: 3 } })",
  "const ids: number[] = await mapLimit(set, 2, async (item, index) => item.id + index)",
  "const keys: string[] = await mapLimit(table, createBudget(2), async ([key]) => key)",
  "const letters: string[] = await mapLimit('abc', 2, async (letter) => letter)",
  "const loaded: A[] = await mapLimit<string, Promise<A>>(names, 2, load)",
  "const run = async <T>(items: Iterable<T>): Promise<T[]> => mapLimit(items, 2, async (item) => item)",
  "const ids = async <T extends Set<A>>(items: T): Promise<A[]> => mapLimit(items, 2, async (item) => item)",
  "const ids: number[] = await mapLimit(set as Set<A> | A[], 2, async (item) => item.id)",
  "const doubled: number[] = await mapLimit(bytes, createLimiter(2), async (byte) => byte * 2)",
  "await mapLimit(names, { concurrency: createBudget(2), onError: 'drain', onProgress: (p) => p.done }, load)",
];

const REFUSED = [
  "await mapLimit(feed, 8, load)",
  "await mapLimit(feed, 8, (item, index, array) => array)",
  "await mapLimit(names, { concurrency: 8, rate: { count: 1, perMs: 1 } }, load)",
  "await createLimiter(2)(() => 1, { weight: '2' })",
  "await mapLimit(names, '8', load)",
  "await mapLimit(names, { onError: 'stop' }, load)",
  "await mapLimit(maybe, 8, async () => 1)",
  "await mapLimit(5, 8, async () => 1)",
  "await mapLimit(either, 8, load)",
  "await mapLimit(selection, 8, async (element: A) => element)",
  "const wrong: string[] = await mapLimit(names, 8, load)",
];

function compile(bodies, options) {
  const text = DECLARATIONS + bodies.map((body, index) => `async function case${index}() { ${body}; }\n`).join("");
  const { file, checker, errorsIn } = typeCheck(text, options);
  const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias;
  const cases = file.statements.filter((node) => ts.isFunctionDeclaration(node) && node.body);
  return new Map(
    cases.map((node, index) => [
      bodies[index],
      {
        errors: errorsIn(node),
        type: checker.typeToString(checker.getSignatureFromDeclaration(node).getReturnType(), undefined, flags),
      },
    ]),
  );
}

describe("the types of mapLimit and mapSettledLimit", () => {
  let compiled;
  before(() => {
    compiled = compile([...PAIRS.flat(), ...ACCEPTED, ...REFUSED]);
  });

  for (const [native, ours] of PAIRS) {
    it(`match the native ones: ${ours}`, () => {
      assert.deepEqual(compiled.get(native).errors, [], "the native form must compile");
      assert.deepEqual(compiled.get(ours), compiled.get(native));
    });
  }
  for (const body of ACCEPTED) it(`accept: ${body}`, () => assert.deepEqual(compiled.get(body).errors, []));
  for (const body of REFUSED) it(`refuse: ${body}`, () => assert.notDeepEqual(compiled.get(body).errors, []));

  it("leave the parameters `any` for an `any` receiver in a project that allows implicit `any`", () => {
    const native = "await Promise.all(anything.map((index, element) => element.href + index.x))";
    const ours = "await mapLimit(anything, 16, (index, element) => element.href + index.x)";
    const loose = compile([native, ours], { strict: false });
    assert.deepEqual([loose.get(native).errors, loose.get(ours).errors], [[], []]);
  });
});

describe("the runtime's source", () => {
  it("compiles under the strictest options, with no host types and only the ES2020 library", () => {
    const { importedErrors } = typeCheck(`export * from "../../runtime/index.js";`, {
      lib: ["es2020"],
      target: "es2020",
      erasableSyntaxOnly: true,
      exactOptionalPropertyTypes: true,
      noImplicitOverride: true,
      noImplicitReturns: true,
      noPropertyAccessFromIndexSignature: true,
      noUncheckedIndexedAccess: true,
      noUnusedLocals: true,
      noUnusedParameters: true,
      verbatimModuleSyntax: true,
    });
    assert.deepEqual(importedErrors(), []);
  });
});
