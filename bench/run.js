// Usage: npm run bench [-- GROUP...]. Exits with 1 if a target is missed.
import os from "node:os";
import { groups } from "./groups.js";

const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !Object.hasOwn(groups, name));
if (unknown.length > 0) {
  console.error(`No such group: ${unknown.join(", ")}. The groups are: ${Object.keys(groups).join(", ")}.`);
  process.exit(2);
}

const number = (value, width, digits = 0) =>
  value.toLocaleString("en", { maximumFractionDigits: digits }).padStart(width);

console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`);
for (const name of asked.length > 0 ? asked : Object.keys(groups)) {
  console.log(`\n${name}`);
  const { runs, checks } = await groups[name]();
  for (const run of runs) {
    const figures = [
      `${number(run.size, 10)} items`,
      `${number(run.nanosecondsEach, 9)} ns each`,
      `${number(run.peakBytes / 1e6, 6)} MB at peak`,
      ...(run.note ? [` (${run.note})`] : []),
    ];
    console.log(`  ${run.name.padEnd(30)}${figures.join(" ")}`);
  }
  for (const { label, value, target, met } of checks) {
    console.log(`  ${met ? "met   " : "MISSED"} ${label.padEnd(72)}${number(value, 7, 2)}  (target ${target})`);
    if (!met) process.exitCode = 1;
  }
}
