// `npm run corpus:outcomes`: records what the rules say of the corpus, so that a change can be read site by site.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { check } from "../../engine/check.js";
import type { Finding } from "../../engine/vocabulary.js";
import { sourceFilesUnder } from "../../project/source-files.js";
import { checkOut, GITHUB, SETS } from "./apps/applications.js";
import { installCorpus, readCorpus, scratch } from "./install.js";

const USAGE = `Usage: npm run corpus:outcomes -- FILE [--against EARLIER] [--only PATTERN] [--from ORIGIN]

  FILE       gets a row for each report: its place, rule, outcome, a hash of its fix, and its message
  --against  also print the reports whose outcome or fix differs from an earlier record
  --only     check only the files whose name in the record matches this regular expression
  --from     a git URL or a local path with {owner} and {name} in it: ${GITHUB} by default`;

interface CorpusFile {
  name: string;
  file: string;
  root: string;
}

function corpusFiles(from: string): CorpusFile[] {
  installCorpus();
  const published = readCorpus().map(({ name, file }) => ({ name: `npm/${name}`, file, root: scratch }));
  const applications = SETS.tuning.flatMap((application) => {
    const root = checkOut(application, from);
    const nameOf = (file: string): string => `${application.owner}/${application.name}/${path.relative(root, file)}`;
    return sourceFilesUnder(root).map((file) => ({ name: nameOf(file), file, root }));
  });
  return [...applications, ...published];
}

function rowOf(name: string, { line, column, ruleId, fix, suggestions, message }: Finding): string {
  const outcome = fix ? "fixed" : suggestions.length > 0 ? "suggested" : "reported";
  const edits = JSON.stringify(fix ?? suggestions.map((each) => each.edits));
  const hash = createHash("sha256").update(edits).digest("hex").slice(0, 8);
  return [`${name}:${line}:${column}`, ruleId.replace("headgate/", ""), outcome, hash, message].join("\t");
}

function printChanges(before: string[], after: string[]): void {
  const byPlace = (rows: string[]): Map<string, string[]> =>
    new Map(rows.map((row) => [row.split("\t", 2).join(" "), row.split("\t").slice(2)]));
  const [earlier, later] = [byPlace(before), byPlace(after)];
  const counts: Record<string, number> = {};
  for (const place of new Set([...earlier.keys(), ...later.keys()])) {
    const [was = "silent", oldEdits, oldMessage] = earlier.get(place) ?? [];
    const [is = "silent", newEdits, newMessage] = later.get(place) ?? [];
    if (was === is && oldEdits === newEdits) continue;
    const change = was === is ? `${is}, with other edits` : `${was} -> ${is}`;
    counts[change] = (counts[change] ?? 0) + 1;
    console.log(`${change}: ${place}`);
    if (oldMessage && oldMessage !== newMessage) console.log(`  - ${oldMessage}`);
    if (newMessage) console.log(`  + ${newMessage}`);
  }
  console.log(counts);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    against: { type: "string" },
    only: { type: "string", default: "" },
    from: { type: "string", default: GITHUB },
  },
});
const [output] = positionals;
if (output) {
  const only = new RegExp(values.only);
  const rows = corpusFiles(values.from)
    .filter(({ name }) => only.test(name))
    .flatMap(({ name, file, root }) => {
      const { findings } = check({ path: file, text: readFileSync(file, "utf8"), projectRoot: root, options: {} });
      return findings.map((finding) => rowOf(name, finding));
    });
  writeFileSync(output, rows.map((row) => `${row}\n`).join(""));
  console.log(`Wrote ${rows.length} reports to ${output}`);
  if (values.against) {
    const earlier = readFileSync(values.against, "utf8").split("\n");
    printChanges(
      earlier.filter((row) => row && only.test(row.replace(/:\d+:\d+\t.*/, ""))),
      rows,
    );
  }
} else {
  console.error(USAGE);
  process.exitCode = 2;
}
