import assert from "node:assert/strict";
import { assertCaseOutcome, readCases, readProjects } from "../cases/read-cases.js";

const CASES = readCases("sites.txt");

/**
 * A line for each case that a linter does not give its outcome. `reportedFiles(folder)` lints, and gives the names
 * of the files that the rule reports; `fix(folder)` fixes.
 */
export function casesWithWrongOutcome(project, { reportedFiles, fix }) {
  project.write(Object.fromEntries(CASES.map(({ name, code }) => [`cases/${name}`, code])));
  const reported = reportedFiles("cases");
  fix("cases");
  const stillReported = reportedFiles("cases");

  return CASES.flatMap(({ outcome, name, code }) => {
    const [before, left] = [reported, stillReported].map((names) => Number(names.includes(name)));
    return faultIn(name, outcome, { reported: before, changed: project.read(`cases/${name}`) !== code, left });
  });
}

function faultIn(name, outcome, result) {
  try {
    assertCaseOutcome(outcome, result);
    return [];
  } catch ({ message }) {
    return `${name}: ${message}`;
  }
}

const PROJECTS = readProjects("projects.txt");

/** The same for the cases of several files, each in a folder of its own. `reportedPaths` gives paths from the project. */
export function projectsWithWrongOutcome(project, { reportedPaths, fix }) {
  const pathOf = (name, file) => `projects/${name}/${file}`;
  for (const { name, files } of PROJECTS) {
    project.write(Object.fromEntries(Object.entries(files).map(([file, text]) => [pathOf(name, file), text])));
  }
  const before = reportedPaths("projects");
  assert.notEqual(before.length, 0);
  fix("projects");
  const after = reportedPaths("projects");

  return PROJECTS.flatMap(({ outcome, name, files, sources }) => {
    const [reported, left] = [before, after].map(
      (paths) => paths.filter((path) => path.startsWith(pathOf(name, ""))).length,
    );
    const changed = sources.some((file) => project.read(pathOf(name, file)) !== files[file]);
    return faultIn(name, outcome, { reported, changed, left });
  });
}
