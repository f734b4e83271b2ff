// `npm run bench:trace -- [--rounds N]`: the CPU time of a job under the probe, as a ratio to the same job without it.
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { readTraces } from "../../project/trace/read-traces.js";
import { scratch } from "../command/contenders.js";
import { buildJob, serverJob, type Job } from "./jobs.js";

const TARGET = 1.05;
const PROBE = fileURLToPath(new URL("../../dist/trace.cjs", import.meta.url));

const { values } = parseArgs({ options: { rounds: { type: "string", default: "7" } } });
const rounds = Number(values.rounds);

const JOBS: Record<string, Job> = {
  "Rollup bundles lodash-es": buildJob(),
  "HTTP server, a list of 10 for each request": serverJob(10),
  "HTTP server, a list of 50 for each request": serverJob(50),
  "HTTP server, a list of 200 for each request": serverJob(200),
};

const median = (numbers: number[]): number => numbers.toSorted((left, right) => left - right)[numbers.length >> 1]!;

/** The two take turns to go first, so that a busy moment falls on both. */
async function pairOf(job: Job, round: number): Promise<{ plain: number; traced: number }> {
  const [runPlain, runTraced] = [() => job([]), () => job(["--require", PROBE])];
  if (round % 2 === 0) return { plain: await runPlain(), traced: await runTraced() };
  return { traced: await runTraced(), plain: await runPlain() };
}

console.log("| Job | Untraced | Traced | Ratio | Range of the rounds |\n| --- | --- | --- | --- | --- |");
const ratios: number[] = [];
for (const [name, job] of Object.entries(JOBS)) {
  const folder = (process.env.HEADGATE_TRACE_DIR = path.join(scratch, `traces-${ratios.length}`));
  const pairs = [];
  for (let round = 0; round < rounds; round++) pairs.push(await pairOf(job, round));
  const seen = readTraces([folder]).threads.filter(({ places, longestShort }) => places.size > 0 || longestShort > 0);
  if (seen.length !== rounds) throw new Error(`${name}: the probe saw lists in ${seen.length} of ${rounds} runs.`);

  const each = pairs.map(({ plain, traced }) => traced / plain);
  ratios.push(median(each));
  const seconds = [pairs.map(({ plain }) => plain), pairs.map(({ traced }) => traced)].map(median);
  const range = `${Math.min(...each).toFixed(2)} to ${Math.max(...each).toFixed(2)}`;
  console.log(
    `| ${name} | ${seconds.map((time) => `${time.toFixed(2)} s`).join(" | ")} | ${median(each).toFixed(3)} | ${range} |`,
  );
}
console.log(`\nThe target of ${TARGET} is ${ratios.every((ratio) => ratio <= TARGET) ? "met" : "missed"}.`);
