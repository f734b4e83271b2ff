import assert from "node:assert/strict";
import { packedProject } from "../support/packed-project.js";
import { typeErrors } from "../support/type-errors.js";
import { lint } from "../support/lint.js";
import { dedent, IMPORT, itRewrites } from "./rewrites.js";

const rewrites = (title, before, after, settings) =>
  itRewrites(title, `${IMPORT}\n${dedent(before)}`, `${IMPORT}\n${dedent(after)}`, settings);

describe("the list of tasks that the fix writes", () => {
  rewrites(
    "takes each item as the loop passes it, and is named for what it holds",
    `
    const promises = [];
    for (var i = 0; i < rows.length; i++) promises.push(put(rows[i], rows[i].id));
    await Promise.all(promises);
    `,
    `
    const tasks = [];
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      tasks.push(() => put(row, row.id));
    }
    await mapLimit(tasks, 16, (task) => task());
    `,
  );

  rewrites(
    "takes along the locals that start the work, with their comments",
    `
    const jobs = [];
    for (const row of rows) {
      if (row.done) continue;
      // the request
      const request = send(row);
      const body = request.then(read); // parsed
      jobs.push(/* kept */ body);
    }
    await Promise.all(jobs);
    `,
    `
    const jobs = [];
    for (const row of rows) {
      if (row.done) continue;
      jobs.push(() => {
        // the request
        const request = send(row);
        const body = request.then(read); // parsed
        /* kept */
        return body;
      });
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
    "leaves the counter to a handler",
    `
    const jobs = [];
    for (let i = 0; i < rows.length; i++) {
      jobs.push(put(rows[i]).then(() => log(i)));
    }
    await Promise.all(jobs);
    `,
    `
    const jobs = [];
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      jobs.push(() => put(row).then(() => log(i)));
    }
    await mapLimit(jobs, 16, (job) => job());
    `,
  );

  it("type-checks, with the same result, and so do the suggestions", () => {
    const header = dedent(`
      interface Row { id: string; url?: string; ids: string[]; next?: Row }
      declare const rows: Row[], maybe: (string | undefined)[], job: { name?: string };
      declare function get(id: string): Promise<Row>;
      declare function put(value: unknown): Promise<void>;
    `);
    const loop = (list, code) => `const all${list}; ${code} return Promise.all(all);`;
    const fixed = [
      loop(" = []", "for (const row of rows) if (row.url) all.push(get(row.url));"),
      loop(" = []", "for (const row of rows) if (row.url) all.push(get(row.id)); else all.push(put(row));"),
      loop(" = []", "for (let i = 0; i < maybe.length; i++) { const id = maybe[i]; if (id) all.push(get(id)); }"),
      loop(" = []", "for (let row = rows.find(Boolean); row; row = row.next) all.push(get(row.id));"),
      loop(" = []", "if (!job.name) throw job; for (const row of rows) all.push(get(job.name));"),
      loop(": Promise<unknown>[] = []", "rows.forEach((row) => { if (row.url) all.push(get(row.url)); });"),
      loop(
        ": Array<Promise<Row> | null> = []",
        "for (const id of maybe) if (id) all.push(get(id)); else all.push(null);",
      ),
      loop(": (Promise<Row> | null)[] = []", "for (const id of maybe) if (id) all.push(get(id));"),
      loop(" = [] as Promise<void>[]", "for (const id in rows) { const task = put(id); all.push(task); }"),
      loop(": any[] = []", "for (const id of maybe) if (id) all.push(get(id));"),
      "return Promise.allSettled([...rows.map(put), ...rows.map(async ({ id }): Promise<Row> => get(id))]);",
      "return Promise.all(rows.flatMap((row) => (row.url ? row.ids.map(get) : [])));",
      "return Promise.all(rows.map((row) => get(row.id)).concat(job.name ? rows.map(() => get('')) : []));",
      "await Promise.all([put(0), ...rows.map((row) => get(row.id))]);",
    ];
    const suggested = [
      "return Promise.all([put(0), ...rows.map((row) => get(row.id))]);",
      loop(" = []", "let sum = 0; for (const row of rows) { sum++; if (row.url) all.push(get(row.url + sum)); }"),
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
