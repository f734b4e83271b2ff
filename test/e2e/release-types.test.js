// Each release's own declarations, against today's.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import ts from "typescript";
import { packedProject } from "../support/packed-project.js";
import { typeErrors } from "../support/type-errors.js";

const ENTRIES = ["index", "promise-limit", "directly", "queue", "async-limiter", "eslint-plugin", "ts-plugin"];
const OPTIONS = { module: "nodenext", target: "es2022", lib: ["es2022", "dom"], skipLibCheck: true };

const FIRST_PROGRAM = `
import { createBudget, createLimiter, mapLimit, streamLimit } from "INDEX";
import type { Budget, Limiter, LimiterOptions, MapOptions, StreamOptions } from "INDEX";
const task = async () => 1;
const options: LimiterOptions = { concurrency: 2, rate: { count: 1, perMs: 1 } };
const limiter: Limiter = createLimiter(options);
new Map([["a", task]]).forEach(limiter);
new Map([[{ weight: "heavy" }, task]]).forEach(limiter);
new Set([task]).forEach(limiter);
export const each = <Key>(tasks: Map<Key, typeof task>) => tasks.forEach(limiter);
export const mapped: Promise<number>[] = [task].map(limiter);
export const copied: Promise<number>[] = Array.from([task], limiter);
export const named: (run: typeof task, name: string) => unknown = limiter;
export const placed: (run: typeof task, context: { user: string }) => unknown = limiter;
export const plain: <Result>(run: () => Promise<Result>) => Promise<Result> = limiter;
export const chained: Promise<number> = Promise.resolve(task).then(limiter);
export const forwarded = (...args: Parameters<Limiter>) => limiter(...args);
export const called: Promise<unknown>[] = [limiter.call(null, task), limiter.apply(null, [task]), limiter.bind(null, task)()];
export const explicit: Promise<number> = limiter<Promise<number>>(task);
export const lengths: Promise<number[]> = limiter.map(["a"], (item, index, array) => array.length);
const budget: Budget = createBudget(2);
const mapOptions: MapOptions = { concurrency: budget, onError: "drain", signal: new AbortController().signal };
const streamOptions: StreamOptions = { concurrency: limiter, ordered: false };
export const texts: Promise<string[]> = mapLimit(new Set([1]), mapOptions, (item) => item.toFixed());
export const stream: AsyncIterable<string> = streamLimit([1], streamOptions, String);
`;

const SECOND_PROGRAM = `
import { createLimiter, mapLimit, streamLimit, type BackoffOptions, type TaskOptions } from "INDEX";
const backoff: BackoffOptions = { when: (error) => error.code === "P2024", retries: 3 };
const limiter = createLimiter({ concurrency: 2, backoff });
const options: TaskOptions = { weight: 2, signal: new AbortController().signal };
const task = async () => 1;
export const results: Promise<number>[] = [limiter(task, options), limiter(task, 0), limiter(task, undefined)];
export const mapped: Promise<number>[] = [task].map(limiter);
export const wrapped = (second?: TaskOptions | number) => limiter(task, second);
export const forwarded = (...args: Parameters<typeof limiter>) => limiter(...args);
export const weighed = (run: typeof task, second: Parameters<typeof limiter>[1]) => limiter(run, second);
export const read = (second: Parameters<typeof limiter>[1]) => (typeof second === "object" ? second.weight : second);
export const applied = limiter.call(null, task, options);
export const texts: Promise<string[]> = mapLimit(streamLimit([1], 1, Number), limiter, (item) => item.toFixed());
// @ts-expect-error
limiter(task, { wieght: 2 });
// @ts-expect-error
limiter(task, { weight: "2" });
`;

/** For each export of an entry, statements that compile only if today's can take its place. */
function substitutions(project, entry) {
  const file = project.path(`old/${entry}.d.ts`);
  const program = ts.createProgram([file], { noLib: true, types: [], module: ts.ModuleKind.NodeNext });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  assert.ok(exported.length > 0, entry);
  const lines = exported.map((symbol, index) => {
    const { flags, declarations } = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const [old, now] = [`Old.${symbol.name}`, `Now.${symbol.name}`];
    if (flags & ts.SymbolFlags.Value) return `export const value${index}: Public<typeof ${old}> = seen(${now});`;
    const types = declarations[0].typeParameters?.map(() => "any").join();
    const [before, after] = [old, now].map((name) => (types ? `${name}<${types}>` : name));
    // Users write options, and are given everything else.
    const [from, to] = symbol.name.endsWith("Options") ? [before, after] : [after, before];
    return `export const type${index} = (value: Public<${from}>): Public<${to}> => value;`;
  });
  return `import * as Old from "./old/${entry}.js";
    import * as Now from "${entry === "index" ? "headgate" : `headgate/${entry}`}";
    // Private members make two copies of a class differ, so a class is compared by the names of the public ones.
    type Public<Type> = Type extends abstract new (...args: never) => infer Instance
      ? Record<keyof Instance | keyof Type, true>
      : Type;
    declare function seen<Type>(value: Type): Public<Type>;
    ${lines.join("\n")}`;
}

for (const [release, program] of [
  ["release-1", FIRST_PROGRAM],
  ["release-2", SECOND_PROGRAM],
]) {
  describe(`the types of ${release}`, function () {
    this.timeout(300_000);
    let project;
    before(() => {
      const stored = JSON.parse(readFileSync(new URL(`../${release}/declarations.json`, import.meta.url), "utf8"));
      const files = Object.fromEntries(Object.entries(stored).map(([name, text]) => [`old/${name}`, text]));
      project = packedProject({ files, link: ["eslint", "typescript"] });
    });

    it("accept a program that today's accept too", () => {
      project.write({ "then.ts": program.replaceAll("INDEX", "./old/index.js") });
      project.write({ "today.ts": program.replaceAll("INDEX", "headgate") });
      assert.deepEqual(typeErrors(project, ["then.ts", "today.ts"], OPTIONS), []);
    });

    it("each have a successor that can take their place", () => {
      const files = Object.fromEntries(ENTRIES.map((entry) => [`${entry}.ts`, substitutions(project, entry)]));
      project.write(files);
      assert.deepEqual(typeErrors(project, Object.keys(files), OPTIONS), []);
    });
  });
}
