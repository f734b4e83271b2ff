import assert from "node:assert/strict";
import { packedProject } from "../support/packed-project.js";
import { typeErrors } from "../support/type-errors.js";
import { lint } from "../support/lint.js";
import { dedent, IMPORT, itRewrites } from "./rewrites.js";

const rewrites = (title, before, after, settings) =>
  itRewrites(title, `${IMPORT}\n${dedent(before)}`, `${IMPORT}\n${dedent(after)}`, settings);

describe("the list of tasks that the fix writes", () => {
  rewrites(
    "gives each round its own variable, and is named for what it holds",
    `
    const promises = [];
    for (var i = 0; i < last; i++) promises.push(put(i));
    await Promise.all(promises);
    `,
    `
    const tasks = [];
    for (let i = 0; i < last; i++) tasks.push(() => put(i));
    await mapLimit(tasks, 16, (task) => task());
    `,
  );

  rewrites(
    "takes the place of a local that only names the promise",
    `
    const jobs = [];
    for (const row of rows) {
      if (row.done) continue;
      // the request
      const request = send(row);
      jobs.push(request);
    }
    await Promise.all(jobs);
    `,
    `
    const jobs = [];
    for (const row of rows) {
      if (row.done) continue;
      // the request
      jobs.push(() => send(row));
    }
    await mapLimit(jobs, 16, (job) => job());
    `,
  );

  rewrites(
    "pushes a function that was called at once as it is",
    `
    const jobs = [];
    rows.forEach((row) => {
      jobs.push(
        (async () => {
          await put(row);
        })(),
      );
    });
    await Promise.all(jobs);
    `,
    `
    const jobs = [];
    rows.forEach((row) => {
      jobs.push(async () => {
        await put(row);
      });
    });
    await mapLimit(jobs, 16, (job) => job());
    `,
  );

  rewrites(
    "gets a name where it was a literal",
    `
    await Promise.all([put(0), ...Object.keys(rows).map((key) => put(key))]);
    `,
    `
    const tasks = [() => put(0), ...Object.keys(rows).map((key) => () => put(key))];
    await mapLimit(tasks, 16, (task) => task());
    `,
  );

  rewrites(
    "takes each item as the loop passes it, since the caller may change the list",
    `
    const jobs = [];
    for (let i = 0; i < rows.length; i++) jobs.push(put(rows[i], rows[i].id).then(() => log(i)));
    await Promise.all(jobs);
    const more = [];
    for (let i = 0; i < keys.length; i++) {
      const saving = put(keys[i]);
      more.push(saving);
    }
    await Promise.all(more);
    `,
    `
    const jobs = [];
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      jobs.push(() => put(row, row.id).then(() => log(i)));
    }
    await mapLimit(jobs, 16, (job) => job());
    const more = [];
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i];
      more.push(() => put(key));
    }
    await mapLimit(more, 16, (task) => task());
    `,
  );

  it("type-checks, with the same result, and so do the suggestions", () => {
    const header = dedent(`
      interface Row { id: string; url?: string; ids: string[] }
      declare const rows: Row[], maybe: (string | undefined)[];
      declare function get(id: string): Promise<Row>;
      declare function put(value: unknown): Promise<void>;
    `);
    const loop = (list, code) => `const all${list}; ${code} return Promise.all(all);`;
    const fixed = [
      loop(" = []", "for (const row of rows) if (row.url) all.push(get(row.url));"),
      loop(" = []", "for (const row of rows) if (row.url) all.push(get(row.id)); else all.push(put(row));"),
      loop(" = []", "for (let i = 0; i < maybe.length; i++) { const id = maybe[i]; if (id) all.push(get(id)); }"),
      loop(
        ": Promise<unknown>[] = []",
        "rows.forEach((row) => { const { url } = row; if (url) all.push(get(url)); });",
      ),
      loop(
        ": Array<Promise<Row> | null> = []",
        "for (const id of maybe) if (id) all.push(get(id)); else all.push(null);",
      ),
      loop(": (Promise<Row> | null)[] = []", "for (const id of maybe) if (id) all.push(get(id));"),
      loop(" = [] as Promise<void>[]", "for (const id in rows) { const task = put(id); all.push(task); }"),
      loop(": any[] = []", "for (const id of maybe) if (id) all.push(get(id));"),
      "await Promise.allSettled([...rows.map((row) => put(row)), ...rows.map(async ({ id }): Promise<Row> => get(id))]);",
      "await Promise.all([put(0), ...rows.map((row) => get(row.id))]);",
    ];
    const suggested = [
      "return Promise.all([put(0), ...rows.map((row) => get(row.id))]);",
      loop(" = []", "let sum = 0; for (const row of rows) { sum++; if (row.url) all.push(get(row.id)); }"),
    ];
    const files = {};
    const checks = [...fixed, ...suggested].map((body, index) => {
      const code = `${header}export async function f() { ${body} }\n`;
      const result = lint(code, "file.ts");
      if (index < fixed.length) assert.deepEqual(result.remaining, [], body);
      Object.assign(files, {
        [`a${index}.ts`]: code,
        [`b${index}.ts`]: index < fixed.length ? result.output : result.suggested[0],
      });
      return `export const same${index}: Same<typeof import("./a${index}.js").f, typeof import("./b${index}.js").f> = true;`;
    });
    files["same.ts"] = `type Same<A, B> = [A, B] extends [B, A] ? true : false;\n${checks.join("\n")}`;
    assert.deepEqual(typeErrors(packedProject({ files }), Object.keys(files), { module: "nodenext" }), []);
  });
});
