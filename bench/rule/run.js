// `npm run bench:rule`: what the rule costs in a lint run, as ratios within one process.
import headgate from "../../dist/eslint-plugin.js";
import { installCorpus, readCorpus, scratch } from "../../scripts/corpus/install.js";
import { configFor, verify } from "../../scripts/corpus/lint-file.js";

const NAME = "no-unbounded-promise-all";
let ruleTime = 0;
let listeners = 0;

function timed(fn) {
  return (...args) => {
    const start = performance.now();
    const result = fn(...args);
    ruleTime += performance.now() - start;
    return result;
  };
}

// Times `create` and every listener, as ESLint's own TIMING does. Reports and their fixes are made inside those.
const rule = headgate.rules[NAME];
const create = (context) => {
  const entries = Object.entries(timed(rule.create)(context));
  listeners += entries.length;
  return Object.fromEntries(entries.map(([selector, listener]) => [selector, timed(listener)]));
};
const plugin = { rules: { [NAME]: { ...rule, create } } };

function measure(sources) {
  ruleTime = listeners = 0;
  const start = performance.now();
  const reports = sources.flatMap((source) => verify(source, configFor(source, plugin, NAME))).length;
  return { total: performance.now() - start, rule: ruleTime, listeners, reports };
}

const percent = ({ rule: part, total }) => `${((100 * part) / total).toFixed(2)}%`;

installCorpus();
const corpus = readCorpus();
const whole = measure(corpus);
console.log(`Corpus, ${corpus.length} files, ${whole.reports} reports: the rule takes ${percent(whole)} of the run.`);

const without = corpus.filter(({ text }) => !text.includes("Promise"));
const idle = measure(without);
console.log(`The ${without.length} files with no Promise: ${percent(idle)} of the run, ${idle.listeners} listeners.`);

const SHAPES = {
  "a function for each site": (i) => `export const f${i} = (ids) => Promise.all(ids.map((id) => get(id, ${i})));`,
  "all in one block": (i) => `const tasks${i} = list.map((id) => get(id));\nawait Promise.all(tasks${i});`,
  nested: (i) => `export async function f${i}(rows) { await Promise.all(rows.map((r) => Promise.all(r.map(get)))); }`,
};
const PREAMBLE = 'import { get, list } from "./data.js";\n';

for (const [shape, line] of Object.entries(SHAPES)) {
  const [small, large] = [1000, 10_000].map((count) => {
    const text = PREAMBLE + Array.from({ length: count }, (_, index) => line(index)).join("\n");
    const rounds = Array.from({ length: 3 }, () => measure([{ name: shape, file: `${scratch}/sites.mjs`, text }]));
    return Math.min(...rounds.map((round) => round.rule / round.reports));
  });
  console.log(`From 1,000 to 10,000 sites, ${shape}: ${(large / small).toFixed(2)} times the cost for each site.`);
}
