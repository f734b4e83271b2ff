import { readCases } from "../cases/read-cases.js";

const CASES = readCases("sites.txt");

/**
 * The names of the cases that a linter does not give their outcome. `reportedFiles(folder)` lints, and gives the names
 * of the files that the rule reports; `fix(folder)` fixes.
 */
export function casesWithWrongOutcome(project, { reportedFiles, fix }) {
  project.write(Object.fromEntries(CASES.map(({ name, code }) => [`cases/${name}`, code])));
  const reported = reportedFiles("cases");
  fix("cases");
  const stillReported = reportedFiles("cases");

  function hasOutcome({ outcome, name, code }) {
    const changed = project.read(`cases/${name}`) !== code;
    if (outcome === "fix") return changed && !stillReported.includes(name);
    return !changed && (outcome === "keep" || reported.includes(name) === (outcome === "report"));
  }
  return CASES.filter((site) => !hasOutcome(site)).map(({ name }) => name);
}
