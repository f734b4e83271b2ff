// `npm run bench:editor -- REPOSITORY`: the extension's scan beside the command, and a keystroke beside a parse.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { parseArgs } from "node:util";
import { bundleEngine } from "../../scripts/bundle-engine.js";
import { headgate, scratch } from "../command/contenders.js";
import { costOf, medians, printCosts } from "../command/cost.js";
import { writeSampleProject } from "./sample-project.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string", default: "5" } },
});
const [given, ...chosen] = positionals;
const repository = path.resolve(process.env.INIT_CWD ?? ".", given ?? "");

/** As the .vsix has it: tsx would add its own cost to every function. */
async function bundled(entry: string): Promise<string> {
  const outfile = path.join(scratch, `${path.basename(entry, ".ts")}.cjs`);
  await bundleEngine({ entryPoints: [entry], outfile });
  return outfile;
}

const PARTS: Record<string, () => Promise<void>> = {
  async scan() {
    const args = [await bundled("bench/editor/scan.ts"), await bundled("extension/worker/main.ts")];
    const costs = medians(Number(values.rounds), {
      "The command": () => headgate(repository),
      "The scan": () => costOf(args, repository),
    });
    printCosts(costs["The scan"].output.trim(), costs);
  },

  async keystroke() {
    const sample = path.join(scratch, "sample");
    writeSampleProject(sample);
    execFileSync(process.execPath, [await bundled("bench/editor/keystroke.ts"), sample, repository], {
      stdio: "inherit",
    });
  },
};

if (!given || chosen.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(`Usage: npm run bench:editor -- REPOSITORY [${Object.keys(PARTS).join(" ")}] [--rounds N]`);
  process.exit(2);
}
for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) await PARTS[name]!();
