// `npm run corpus:apps`: runs the rules over applications, and scores the risks that they give.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { checkOut, GITHUB, repositoryOf, SCRATCH, SETS, type Application } from "./applications.js";
import { describeFigure, figuresOfLabels, figuresOfLimitedCalls, type Figure, type Labels } from "./figures.js";
import { reportBefore, reportsIn, type LimitedCall, type Rated } from "./reports.js";

const USAGE = `Usage: npm run corpus:apps -- <command> [--set tuning|held-out] [--from ORIGIN]

  outcomes   count each application's reports by risk, and write them to a file
  score      compare the risks with the model's labels, and with the calls that maintainers later limited

  --set      the applications: "tuning" by default
  --from     a git URL or a local path with {owner} and {name} in it: ${GITHUB} by default`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { set: { type: "string", default: "tuning" }, from: { type: "string", default: GITHUB } },
});

const readJson = (name: string): unknown => JSON.parse(readFileSync(new URL(name, import.meta.url), "utf8"));

/** A set has a file for each model that labelled some of it. */
function labelsOfSet(): Labels {
  const files = readdirSync(new URL("labels", import.meta.url)).filter((name) => name.startsWith(values.set));
  return Object.assign({}, ...files.map((name) => readJson(`labels/${name}`)));
}

function write(name: string, reports: Rated[], labels: Labels = {}): void {
  const file = path.join(SCRATCH, `${values.set}-${name}.tsv`);
  const rows = reports.map(({ id, risk = "silent", resource, message }) => {
    const label = labels[id] && (labels[id].wanted ? "wanted" : "unwanted");
    return `${[id, risk, resource, label, message].join("\t")}\n`;
  });
  writeFileSync(file, rows.join(""));
  console.log(`Wrote ${file}`);
}

function print(title: string, figures: Figure[]): void {
  console.log([title, ...figures.map(describeFigure)].join("\n  "));
}

function outcomes(applications: Application[]): void {
  const reports = applications.map((application) => reportsIn(application, checkOut(application, values.from)));
  const counts = reports.map((own, index) => {
    const row = { application: repositoryOf(applications[index]!), high: 0, medium: 0, low: 0 };
    for (const { risk } of own) row[risk!]++;
    return row;
  });
  console.table(counts);
  write("reports", reports.flat());
}

function score(applications: Application[]): void {
  const labels = labelsOfSet();
  const reports = applications.flatMap((application) => reportsIn(application, checkOut(application, values.from)));
  print("Model-labelled calls:", figuresOfLabels(reports, labels));
  write("reports", reports, labels);

  const allLimited = readJson("limited-calls.json") as LimitedCall[];
  const limited = applications.flatMap((application) =>
    allLimited
      .filter(({ repository }) => repository === repositoryOf(application))
      .map((call) => reportBefore(call, checkOut(application, values.from))),
  );
  print("Calls that maintainers later limited, in the commit before:", figuresOfLimitedCalls(limited));
  write("limited-calls", limited);
}

const command = new Map(Object.entries({ outcomes, score })).get(positionals[0] ?? "");
const applications = new Map(Object.entries(SETS)).get(values.set);
if (command && applications) {
  command(applications);
} else {
  console.error(USAGE);
  process.exitCode = 2;
}
