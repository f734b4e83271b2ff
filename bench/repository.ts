import { existsSync } from "node:fs";
import path from "node:path";
import { checkOut, GITHUB, SETS } from "../scripts/corpus/apps/applications.js";

/** The folder to measure: the one given, or else the corpus's application of that name, at its pinned commit. */
export function repositoryAt(given: string): string {
  const folder = path.resolve(process.env.INIT_CWD ?? ".", given);
  if (existsSync(folder)) return folder;
  const applications = Object.values(SETS).flat();
  const application = applications.find(({ name }) => name === given);
  if (application) return checkOut(application, GITHUB);
  console.error(`${given} is neither a folder nor one of ${applications.map(({ name }) => name).join(", ")}.`);
  return process.exit(2);
}
