import { describeOutcomes } from "./outcomes.js";

const loop = (generator, work = "get(entry)") =>
  `${generator} const jobs = []; for (const entry of entries(ids)) jobs.push(${work}); await Promise.all(jobs);`;
const yielding = (before, round) => `function* entries(all) { ${before} for (const id of all) { ${round} } }`;
const REUSING = yielding("const entry = {};", "entry.id = id; yield entry;");

describeOutcomes(
  "a generator that feeds the tasks",
  {
    report: [
      loop(REUSING, "get(entry.id)"),
      `${REUSING} await Promise.all(Array.from(entries(ids), (entry) => get(entry)));`,
      loop(yielding("", "n = id; yield id;"), "get(n)"),
      loop(
        yielding("", "if (!rows.has(id)) yield id;") + "const go = (id) => (rows.add(id.parent), get(id));",
        "go(entry)",
      ),
      loop(
        "function* entries(all, path = []) { if (!all) yield path; else for (const id of all) { path.push(id); yield* entries(id.kids, path); path.pop(); } }",
      ),
    ],
    fix: [
      loop(yielding("", "yield id;")),
      loop(yielding("", "const entry = {}; entry.id = id; yield entry;")),
      loop(yielding("", "id.seen = true; yield id;")),
      loop(yielding("const path = [];", "path.push(id); yield [...path];")),
      `${REUSING} await Promise.all([...entries(ids)].map((entry) => get(entry)));`,
    ],
  },
  { because: /would run after the loop/ },
);
