// Of the fixed files that a project's formatter accepted before, how many does it still accept?
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { createPatch } from "diff";
import * as prettier from "prettier";
import { fix, mayReport } from "../../engine/engine.js";
import { findFiles } from "../../project/find-files.js";
import { readJsonObject, type JsonObject } from "../../project/json-file.js";
import { checkOut, GITHUB, SETS } from "./apps/applications.js";

type Format = (text: string, file: string) => Promise<string>;

const { values } = parseArgs({
  options: {
    set: { type: "string", default: "tuning" },
    from: { type: "string", default: GITHUB },
    "show-failures": { type: "boolean", default: false },
  },
});
if (!Object.hasOwn(SETS, values.set)) throw new Error(`--set is one of: ${Object.keys(SETS).join(", ")}`);

const scratch = mkdtempSync(path.join(tmpdir(), "headgate-formatting-"));

/** Biome, with only the layout settings of the project's config, which may be for another version. */
function biome({ formatter, javascript }: JsonObject): Format {
  const layoutOf = (section: unknown): object =>
    Object.fromEntries(Object.entries(section ?? {}).filter(([key]) => !/^(includes?|ignore)$/.test(key)));
  const config = {
    formatter: layoutOf(formatter),
    javascript: { formatter: layoutOf((javascript as JsonObject)?.formatter) },
  };
  const cwd = mkdtempSync(path.join(scratch, "biome-"));
  writeFileSync(path.join(cwd, "biome.json"), JSON.stringify(config));
  const bin = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
  return async (input, file) =>
    execFileSync(process.execPath, [bin, "format", `--stdin-file-path=${path.basename(file)}`], {
      cwd,
      input,
      encoding: "utf8",
      stdio: "pipe",
    });
}

/** Plugins are left out: they are not installed. */
const withPrettier: Format = async (text, filepath) => {
  const config = await prettier.resolveConfig(filepath, { editorconfig: true });
  return prettier.format(text, { ...config, plugins: [], filepath });
};

async function accepts(format: Format, text: string, file: string): Promise<boolean> {
  return (await format(text, file).catch(() => undefined)) === text;
}

const rows = [];
try {
  for (const application of SETS[values.set as keyof typeof SETS]) {
    const folder = checkOut(application, values.from);
    const biomeFile = ["biome.json", "biome.jsonc"].map((name) => path.join(folder, name)).find(existsSync);
    const format = biomeFile ? biome(readJsonObject(biomeFile)!) : withPrettier;
    const row = {
      application: application.name,
      formatter: biomeFile ? "Biome" : "Prettier",
      fixed: 0,
      before: 0,
      after: 0,
    };
    for (const file of findFiles([folder], { cwd: folder }).files) {
      const text = readFileSync(file, "utf8");
      const fixed = mayReport(text) ? fix({ path: file, text, projectRoot: folder, options: {} }).text : text;
      if (fixed === text) continue;
      row.fixed++;
      if (!(await accepts(format, text, file))) continue;
      row.before++;
      const formatted = await format(fixed, file);
      if (formatted === fixed) row.after++;
      else if (values["show-failures"]) console.log(createPatch(path.relative(folder, file), fixed, formatted));
    }
    rows.push(row);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

console.table(rows);
const [before, after] = [rows.reduce((sum, row) => sum + row.before, 0), rows.reduce((sum, row) => sum + row.after, 0)];
console.log(
  `${after} of the ${before} fixed files that were accepted before still are (${Math.round((100 * after) / before)}%).`,
);
