// `npm run bench:command -- [REPOSITORY [PART...]]`: the command's CPU time and memory, as ratios in one run.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { sourceFilesUnder } from "../../project/source-files.js";
import { repositoryAt } from "../repository.js";
import { SHAPES, textWith } from "../rule/many-sites.js";
import { eslint, fileOfPackage, headgate, oxlint, scratch } from "./contenders.js";
import { medians, printCosts, type Cost } from "./cost.js";

/** How many times as much CPU time ESLint is to take with one trivial rule. This repository is dense in sites. */
const TARGET = { repository: "firebase-tools", speed: 5 };

const TRIVIAL_RULE = { "no-debugger": "error" };
const OUR_RULES = { "headgate/no-unbounded-promise-all": "error", "headgate/no-floating-fan-out": "warn" };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string", default: "3" } },
});
const [given = TARGET.repository, ...chosen] = positionals;
const repository = repositoryAt(given);
const rounds = Number(values.rounds);

const PARTS: Record<string, () => void> = {
  peers() {
    const costs = medians(rounds, {
      headgate: () => headgate(repository),
      "ESLint, one trivial rule": () => eslint(repository, TRIVIAL_RULE),
      "oxlint, one trivial rule": () => oxlint(repository, TRIVIAL_RULE),
      "oxlint, Headgate's rules": () => oxlint(repository, OUR_RULES),
    });
    if (!costs["oxlint, Headgate's rules"].output.includes("headgate("))
      throw new Error("oxlint did not run the rules.");
    printCosts(`Checking ${sourceFilesUnder(repository).length} files`, costs);
    const speed = costs["ESLint, one trivial rule"].cpuSeconds / costs.headgate.cpuSeconds;
    const verdict = speed >= TARGET.speed ? "met" : "missed";
    console.log(
      `\nThe command has ${speed.toFixed(1)} times ESLint's speed. The target of ${TARGET.speed} is ${verdict}.`,
    );
  },

  files() {
    const [one, ten] = [1, 10].map((copies) => {
      const folder = path.join(scratch, `copies-${copies}`);
      const filter = (file: string) => !/^(\.git|node_modules)$/.test(path.basename(file));
      for (let copy = 0; copy < copies; copy++)
        cpSync(repository, path.join(folder, `${copy}`), { recursive: true, filter });
      return () => headgate(folder);
    });
    printCosts("Ten times the files", medians(rounds, { "one copy": one!, "ten copies": ten! }));
  },

  bundle() {
    const text = readFileSync(fileOfPackage("pnpm", "9.15.9", "dist/pnpm.cjs"), "utf8");
    const costs = medians(1, {
      "headgate --fix": () => fixing("bundle.cjs", text, (folder) => headgate(folder, "--fix")),
      "eslint --fix": () => fixing("bundle.cjs", text, (folder) => eslint(folder, OUR_RULES, "--fix")),
    });
    printCosts(`Fixing pnpm's bundle, of ${(text.length / 1e6).toFixed(1)} MB`, costs);
  },

  sites() {
    for (const [shape, line] of Object.entries(SHAPES)) {
      const withSites = (count: number) => () =>
        fixing("sites.mjs", textWith(count, line), (folder) => headgate(folder, "--fix"));
      printCosts(
        `Fixing one file, ${shape}`,
        medians(1, { "5,000 sites": withSites(5000), "50,000 sites": withSites(50_000) }),
      );
    }
  },
};

function fixing(name: string, text: string, run: (folder: string) => Cost): Cost {
  const folder = path.join(scratch, "fixing", name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, "package.json"), '{ "dependencies": { "headgate": "*" } }');
  writeFileSync(path.join(folder, name), text);
  const cost = run(folder);
  if (readFileSync(path.join(folder, name), "utf8") === text) throw new Error(`${name} was not fixed:\n${cost.output}`);
  return cost;
}

if (chosen.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(`Usage: npm run bench:command -- [REPOSITORY [${Object.keys(PARTS).join(" ")}]] [--rounds N]`);
  process.exit(2);
}
for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) PARTS[name]!();
