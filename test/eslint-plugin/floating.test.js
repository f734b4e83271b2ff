import assert from "node:assert/strict";
import plugin from "../../eslint-plugin/index.js";
import { Project } from "../support/packed-project.js";
import { asModule, describeOutcomes } from "../analysis/outcomes.js";
import { lint, lintProject, RULE_ID } from "../support/lint.js";

const FLOATING = "headgate/no-floating-fan-out";
const rules = [FLOATING];

describe(FLOATING, () => {
  it("is a warning in the recommended config", () => assert.equal(plugin.configs.recommended.rules[FLOATING], "warn"));

  describeOutcomes(
    "outcomes",
    {
      report: [
        "ids.forEach(async (id) => { await get(id); });",
        "ids?.forEach(async function (id) { await get(id); });",
        "await Object.keys(ids).forEach(async (id) => get(id));",
        "ids.forEach((id) => { get(id).then(log); });",
        "ids.forEach((id) => { if (flag) void fetch(id); });",
        "const save = async (id) => put(id); ids.forEach(save);",
        "async function save(id) { await put(id); } ids.forEach((id) => { save(id); });",
        "function save(id) { fetch(id); } ids.forEach(save);",
        "ids.map(async (id) => get(id));",
        "log()\nids\n.filter(Boolean)\n.map(async (id) => get(id))",
        "if (flag) { ids.map((id) => fetch(id)); }",
        "await [...ids].map(async (id) => get(id));",
        "const unused = ids.map(async (id) => get(id));",
        "Array.from({ length: n }, async (_, index) => get(index));",
        "Array.from(ids).forEach(async (id) => get(id));",
        "const a = 1\nids.map(async (id) => get(id, a))",
        'import axios from "axios"; export const f = (urls) => { urls.forEach((url) => axios.get(url)); };',
        'import { promises as fs } from "fs"; export const f = (names) => { names.forEach((name) => fs.unlink(name)); };',
        "_.forEach(ids, async (id) => get(id));",
        'import fs from "node:fs"; export const f = (names) => { names.forEach((name) => fs.readFile(name, log)); };',
        'import { exec } from "child_process"; export const f = (jobs) => jobs.forEach((job) => { exec(job); });',
        "export class A { async save(id) { await put(id); } all(ids) { ids.forEach((id) => this.save(id)); } }",
      ],
      silent: [
        "const rest = { async forEach(fn) { for (const id of ids) await fn(id); } }; rest.forEach(async (id) => get(id));",
        "await ids.forEach(async (id) => get(id));",
        "await sequence(ids).map(async (id) => get(id));",
        "return sequence(ids).forEach(async (id) => get(id));",
        "const done = sequence(ids).forEach(async (id) => get(id)); await done;",
        "ids.forEach((id) => log(id)); ids.forEach(get); ids.map((id) => get(id));",
        "[1, 2, 3].forEach(async (id) => get(id));",
        "ids.forEach(async (id) => { rows[id] = 1; });",
        "ids.forEach(async (id) => limit(() => get(id)));",
        "ids.forEach((id) => { limit(() => fetch(id)).catch(log); });",
        "rows.forEach((row) => { row.done.then(log); });",
        'rows.forEach((row) => row.on("click", async () => fetch(row)));',
        "ids.forEach((id) => { rows[id] = fetch(id); });",
        "let last = Promise.resolve(); ids.forEach((id) => { last = last.then(() => get(id)); });",
        "return ids.map(async (id) => get(id));",
        "const jobs = ids.map(async (id) => get(id)); track(jobs);",
        "await rows.stream.forEach(async (row) => put(row));",
        "rows.forEach(async (row) => put(row), { concurrency: 2 });",
        "const jobs = []; ids.forEach((id) => jobs.push(fetch(id))); await Promise.all(jobs);",
      ],
    },
    { rules },
  );

  it("leaves to the other rule what that one reports", () => {
    const code =
      "const jobs = []; ids.forEach(async (id) => { jobs.push(get(id)); await put(id); }); await Promise.all(jobs);";
    const { messages } = lint(asModule(code), "file.mjs", { rules: [RULE_ID, FLOATING] });
    assert.deepEqual(
      messages.map(({ ruleId }) => ruleId),
      [RULE_ID],
    );
  });

  it("sees that a function in another file is asynchronous", () => {
    const project = new Project({
      "package.json": { type: "module" },
      "store.mjs": "export async function save(id) { await fetch(id); }\nexport function note(id) { console.log(id); }",
      "main.mjs": `import { note, save } from "./store.mjs";\n${asModule("ids.forEach(note);\nids.forEach((id) => save(id));")}`,
    });
    assert.deepEqual(
      lintProject(project, ["main.mjs"]).messages.map(({ line }) => line),
      [4],
    );
  });

  for (const [before, after] of [
    ["ids.map(async (id) => get(id));", "await mapLimit(ids, 16, async (id) => get(id));"],
    ["ids.forEach(async (id, i) => get(id, i));", "await mapLimit(ids, 16, async (id, i) => get(id, i));"],
    ["rows.forEach(async (row) => get(row));", "await mapLimit([...rows.values()], 16, async (row) => get(row));"],
    ["[...ids].forEach((id) => { fetch(id); });", "await mapLimit([...ids], 16, (id) => { return fetch(id); });"],
    ["on(() => { ids.map((id) => fetch(id)); });", "on(() => { void mapLimit(ids, 16, (id) => fetch(id)); });"],
    ["rows.forEach(async (row, key) => get(row, key));"],
    ["ids.forEach((id) => { fetch(id); log(id); });"],
    ['rows.forEach(async (row) => { await once(row, "exit"); });'],
  ]) {
    it(`suggests ${after ?? `nothing for ${before}`}`, () => {
      const module = (code) => `import { mapLimit } from "headgate";\n${asModule(code)}`;
      const { messages, suggested } = lint(module(before), "file.mjs", { rules });
      assert.equal(messages.length, 1);
      assert.deepEqual(suggested, after ? [module(after)] : []);
    });
  }
});
