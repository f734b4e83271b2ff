import assert from "node:assert/strict";
import typescriptParser from "@typescript-eslint/parser";
import { packedProject } from "../support/packed-project.js";
import { typeErrors } from "../support/type-errors.js";
import { lint } from "../support/lint.js";

const LIBRARY = `
export interface Row { id: string }
export declare const ids: string[], frozen: readonly string[], either: string[] | number[], loose: any, set: Set<string>;
export declare const maybe: string[] | undefined, pair: [string, string], open: [string, ...string[]];
export declare const running: Promise<Row>[], mixed: (Row | Promise<Row>)[], row: Row;
export declare const byRegion: Record<"eu" | "us", string>, byName: Record<string, string>;
export declare const SIZE: 8;
export declare enum Tier { Free, Pro }
export declare function get(id: string | number): Promise<Row>;
export declare function put(value: unknown): Promise<void>;
export declare function vague(id: string): Promise<unknown>;
export declare function untyped(id: string): any;
export declare function shape(id: string): Row;
export type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
`;
const NAMES = Array.from(LIBRARY.matchAll(/(?:const|,|enum|function) (\w+)(?=:| \{|\()/g), ([, name]) => name);
const HEADER = `import { ${NAMES.join(", ")}, type Row } from "./library.js";\n`;

describe("with TypeScript", () => {
  let project;
  before(() => {
    const compilerOptions = { strict: true, module: "nodenext", lib: ["es2022"], types: [] };
    project = packedProject({ files: { "library.ts": LIBRARY, "file.ts": "", "tsconfig.json": { compilerOptions } } });
  });

  it("fixed code type-checks, with the same inferred result", () => {
    const bodies = [
      "return Promise.all(frozen.map(get));",
      "return Promise.allSettled(either.map(async (id, index) => ({ index, row: await get(id) })));",
      "return Promise.all(ids.map(async (id) => [id, await get(id)] as const));",
      "return Promise.all(loose.map((id: string) => get(id)));",
      "return Promise.all(maybe?.map((id) => get(id)) ?? []);",
      "return Promise.all<Row | null>(ids.map(id => get(id)));",
      "return Promise.all<Partial<Row>>(ids.map(async (id) => get(id)));",
      "return Promise.allSettled<Row | null>(ids.map(get));",
      "return Promise.all<Promise<Row>[]>(ids.map((id) => get(id)));",
      "return Promise.all(ids.map<Promise<Row | null>>(async function (id) { return get(id); }));",
      "return await Promise.all(ids.map(vague) as Promise<Row>[]);",
      "return Promise.all(ids.map(put) as unknown as Array<Promise<Row>>).then(([first]) => first);",
      "return Promise.all(ids.map(get) as any);",
      "return Promise.all(Array.from(set, (id) => get(id)));",
      "return Promise.all(Array.from(loose, (id: string) => get(id)));",
      "return Promise.all(Array.from({ length: ids.length }, (_, index) => get(index)));",
      "return Promise.all(Array.from({ length: ids.length }, (_: undefined, index: number) => get(index)));",
      "const all: Promise<Row | null>[] = ids.map((id) => get(id)); return Promise.all(all);",
      "const all = ids.map(vague) as Promise<Row>[]; return Promise.all(all);",
      "const all = []; for (const id of set) all.push(get(id)); return Promise.all(all);",
      "const all: Promise<unknown>[] = []; for (const id of loose) all.push(get(id)); return Promise.all(all);",
      "const all = [] as Promise<Row | null>[]; for (const id of ids) all.push(get(id)); return Promise.all(all);",
      'const rows: { kind: "row" }[] = await Promise.all(ids.map(async (id) => { await put(id); return { kind: "row" }; })); return rows;',
      "return new Map(await Promise.all(ids.map(async (id) => [id, await get(id)] as [string, Row])));",
      "return Promise.all(ids.map(() => Promise.all(frozen.map(get))));",
    ];
    const code = HEADER + bodies.map((body, index) => `export async function f${index}() { ${body} }\n`).join("");
    const files = { "before.ts": code };
    for (const runtime of ["headgate", "inline"]) {
      const { output, remaining } = lint(code, "file.ts", { options: { runtime } });
      assert.deepEqual(remaining, []);
      const checks = bodies.map(
        (_, i) => `export const same${i}: Same<ReturnType<typeof a.f${i}>, ReturnType<typeof b.f${i}>> = true;`,
      );
      files[`${runtime}.ts`] = output;
      files[`same-${runtime}.ts`] =
        `import type * as a from "./before.js"; import type * as b from "./${runtime}.js"; import type { Same } from "./library.js";\n${checks.join("\n")}`;
    }
    project.write(files);
    assert.deepEqual(typeErrors(project, Object.keys(files), { module: "nodenext" }), []);
  });

  it("leaves a loop whose callback would lose a narrowed type", () => {
    const loop = "const all = []; for (const id of ids) all.push(job.get(id)); await Promise.all(all);";
    const wrap = (code) => `export async function f(job: Job, ids: string[]) { ${code} }`;
    assert.match(lint(wrap(`if (!job.get) return; ${loop}`), "file.ts").remaining[0].message, /narrowed type/);
    assert.deepEqual(lint(wrap(`if (!job) return; ${loop}`), "file.ts").remaining, []);
  });

  describe("type information sharpens the outcome", () => {
    for (const [list, outcome] of [
      ["pair.map(get)", "silent"],
      ["open.map(get)", "fix"],
      ["Object.values(Tier).map(get)", "silent"],
      ["Object.keys(byRegion).map(get)", "silent"],
      ["Object.keys(byName).map(get)", "fix"],
      ["Object.keys(row).map(get)", "fix"],
      ["Array.from({ length: SIZE }, (_, index) => get(index))", "silent"],
      ["running.map(put)", "silent"],
      ["mixed.map(put)", "report"],
      ["ids.map(shape)", "silent"],
      ["ids.map(async (id) => shape(id))", "silent"],
      ["ids.map(untyped)", "fix"],
      ["ids.map((id) => missing(id))", "fix"],
      ["Array.from(set, get)", "fix"],
    ]) {
      it(`${outcome}: ${list}`, () => {
        const parserOptions = { project: project.path("tsconfig.json"), disallowAutomaticSingleRunInference: true };
        const settings = { cwd: project.directory, languageOptions: { parser: typescriptParser, parserOptions } };
        const { messages } = lint(`${HEADER}await Promise.all(${list});`, "file.ts", settings);
        assert.equal(messages.length === 0 ? "silent" : messages[0].fix ? "fix" : "report", outcome);
      });
    }
  });
});
