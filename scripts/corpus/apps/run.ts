// `npm run corpus:apps`: runs the rule over applications, and draws and scores the sample that is labelled.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { checkOut, GITHUB, SCRATCH, SETS } from "./applications.js";
import { drawSample, excerptOf, figuresOf, withLabels, type Judged } from "./sample.js";
import { sitesOf, verdictOn, type Site } from "./sites.js";

const USAGE = `Usage: npm run corpus:apps -- <command> [--set tuning|held-out] [--from ORIGIN] [--labels FILE]

  outcomes   count the outcomes, and write each site's to a file
  sample     write the seeded sample for labelling, without running the rule
  score      print the figures that the sample's labels give

  --set      the applications: "tuning" by default
  --from     a git URL or a local path with {owner} and {name} in it: ${GITHUB} by default
  --labels   the labels for "score": labels.json beside this script by default`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    set: { type: "string", default: "tuning" },
    from: { type: "string", default: GITHUB },
    labels: { type: "string", default: fileURLToPath(new URL("labels.json", import.meta.url)) },
  },
});

function write(name: string, text: string): void {
  const file = path.join(SCRATCH, `${values.set}-${name}`);
  writeFileSync(file, text);
  console.log(`Wrote ${file}`);
}

function outcomes(sites: Site[]): void {
  const judged = sites.map((site) => ({ ...site, ...verdictOn(site) }));
  const counts: Record<string, Record<string, number>> = {};
  for (const { id, outcome } of judged) {
    const row = (counts[id.split("/", 2).join("/")] ??= { fixed: 0, "held back": 0, silent: 0 });
    row[outcome]!++;
  }
  console.table(counts);
  write("outcomes.tsv", judged.map(({ id, outcome, message = "" }) => `${id}\t${outcome}\t${message}\n`).join(""));
}

function sample(sites: Site[]): void {
  const drawn = drawSample(sites);
  const blanks = Object.fromEntries(drawn.map(({ id }) => [id, { wanted: null, safe: null, why: "" }]));
  console.log(`Drew ${drawn.length} of ${sites.length} sites.`);
  write("sample.md", drawn.map(excerptOf).join("\n"));
  write("blank-labels.json", `${JSON.stringify(blanks, null, 2)}\n`);
}

function score(sites: Site[]): void {
  const labels = JSON.parse(readFileSync(values.labels, "utf8"));
  const judged = withLabels(
    drawSample(sites).map((site) => ({ id: site.id, ...verdictOn(site) })),
    labels,
  );
  console.log(`A model-labelled sample of ${judged.length} of ${sites.length} sites:`);
  for (const [figure, [counted, among]] of Object.entries(figuresOf(judged))) {
    const share = among.length > 0 ? ` (${Math.round((100 * counted.length) / among.length)}%)` : "";
    console.log(`  ${figure}: ${counted.length} of ${among.length}${share}`);
  }
  const isWrong = ({ outcome, wanted, safe }: Judged): boolean =>
    wanted === (outcome === "silent") || (outcome === "fixed" && !safe);
  const rows = judged
    .filter(isWrong)
    .map(({ id, outcome, wanted, safe, why }) =>
      [id, outcome, wanted ? "wanted" : "unwanted", safe ? "safe" : "unsafe", why].join("\t"),
    );
  write("disagreements.tsv", rows.map((row) => `${row}\n`).join(""));
}

const command = new Map(Object.entries({ outcomes, sample, score })).get(positionals[0] ?? "");
const applications = new Map(Object.entries(SETS)).get(values.set);
if (command && applications) {
  command(applications.flatMap((application) => sitesOf(application, checkOut(application, values.from))));
} else {
  console.error(USAGE);
  process.exitCode = 2;
}
