// `npm run parity -- [FOLDER...]`: the engine must say what ESLint says with typescript-eslint's parser, and write the same.
import { readFileSync } from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { mayReport } from "../../engine/engine.js";
import { parse } from "../../project/parse/parse.js";
import { COMPONENT_FILE } from "../../project/paths.js";
import { sourceFilesUnder } from "../../project/source-files.js";
import { engineOutcome, eslintOutcome } from "./outcomes.js";

/** With no folder, the published packages of the corpus. */
async function filesIn(folders: string[]): Promise<string[]> {
  if (folders.length > 0)
    return folders.flatMap((folder) => sourceFilesUnder(path.resolve(process.env.INIT_CWD ?? ".", folder)));
  const corpus = new URL("../corpus/install.js", import.meta.url).href;
  const { installCorpus, readCorpus } = (await import(corpus)) as {
    installCorpus(): void;
    readCorpus(): { file: string }[];
  };
  installCorpus();
  return readCorpus().map(({ file }) => file);
}

const counts = { files: 0, compared: 0, findings: 0, fixed: 0, different: 0 };
for (const file of await filesIn(process.argv.slice(2))) {
  if (COMPONENT_FILE.test(file)) continue;
  counts.files++;
  const text = readFileSync(file, "utf8");
  // A file with no site may still be read for a callee, so it must parse.
  if (!mayReport(text) && parse(text, file).code) continue;
  // `strict` gives more findings to compare.
  const source = { path: file, text, projectRoot: path.dirname(file), options: { strict: true } };
  const expected = eslintOutcome(source);
  if (!expected) continue;
  counts.compared++;
  counts.findings += expected.findings.length;
  if (expected.output !== text) counts.fixed++;
  const { error } = parse(text, file);
  if (!error && isDeepStrictEqual(engineOutcome(source), expected)) continue;
  counts.different++;
  console.log(error ? `${file}:${error.line} does not parse: ${error.message}` : `${file} differs.`);
}
console.log(
  `Of ${counts.files} files, ${counts.compared} may hold a site. They have ${counts.findings} findings, and ${counts.fixed} are fixed. ${counts.different} differ.`,
);
process.exitCode = counts.different > 0 || counts.findings === 0 ? 1 : 0;
