// `npm run corpus`: runs the rule over published packages, and their fixed copies against the originals.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { checkFile } from "./check-file.js";
import { installCorpus, peersFolder, readCorpus, scratch, toolsFolder } from "./install.js";
import { compareJobs } from "./jobs.js";
import { configFor, verify } from "./lint-file.js";
import { PEERS } from "./packages.js";

installCorpus();
const corpus = readCorpus();
const candidates = corpus.filter(({ text }) => /\bPromise\b/.test(text) && /\ball(Settled)?\b/.test(text));
const checked = candidates.map((source) => ({ source, ...checkFile(source) }));
const sites = checked.flatMap((each) => each.sites);
const changed = checked.filter(({ source, output }) => output !== source.text);

const countsOf = (some) => {
  const count = (outcome) => some.filter((site) => site.outcome === outcome).length;
  return { sites: some.length, silent: count("silent"), fixed: count("fixed"), "reported only": count("held") };
};
const packages = [...new Set(corpus.map((source) => source.package))];
const rows = packages.map((name) => [name, countsOf(sites.filter(({ source }) => source.package === name))]);
console.table(Object.fromEntries([...rows, ["all", countsOf(sites)]]));
console.log(
  `${corpus.length} files. The ${changed.length} fixed ones parse, keep their comments, and need no second run.`,
);

for (const { name, rule } of PEERS) {
  const loaded = await import(pathToFileURL(createRequire(path.join(peersFolder, "/")).resolve(name)));
  const reports = candidates.flatMap((source) => verify(source, configFor(source, loaded.default ?? loaded, rule)));
  console.log(`${name} reports ${reports.length} and fixes ${reports.filter((report) => report.fix).length}.`);
}

const review = path.join(scratch, "review");
rmSync(review, { recursive: true, force: true });
function writeForReview(name, text) {
  mkdirSync(path.dirname(path.join(review, name)), { recursive: true });
  writeFileSync(path.join(review, name), text);
}
for (const { source, output } of changed) {
  writeForReview(path.join("before", source.name), source.text);
  writeForReview(path.join("after", source.name), output);
}
writeForReview(
  "outcomes.tsv",
  sites.map(({ id, outcome, message = "" }) => `${id}\t${outcome}\t${message}\n`).join(""),
);
console.log(`Each site's outcome, and each fixed file before and after, are in ${review}`);

if (!process.argv.includes("--no-jobs")) {
  const jobs = compareJobs(changed.map(({ source }) => source).filter(({ file }) => file.startsWith(toolsFolder)));
  console.table(jobs);
  if (jobs.some((row) => Object.values(row).includes("DIFFERENT"))) process.exitCode = 1;
}
