// What the rules report in an application, down to low risk, with the default options and no type information.
import { readFileSync } from "node:fs";
import path from "node:path";
import { check } from "../../../engine/check.js";
import type { Finding } from "../../../engine/vocabulary.js";
import { sourceFilesUnder } from "../../../project/source-files.js";
import { atCommit, repositoryOf, type Application } from "./applications.js";

export interface Rated extends Pick<Finding, "risk" | "resource"> {
  /** `owner/name/path:line:column`, or `owner/name@commit/path:line` for a call in the history. */
  id: string;
  message?: string;
}

/** A call that the application's maintainers limited, batched or made serial. `line` counts in the parent commit. */
export interface LimitedCall {
  repository: string;
  commit: string;
  parent: string;
  file: string;
  line: number;
}

function findingsIn(file: string, projectRoot: string): Finding[] {
  const text = readFileSync(file, "utf8");
  const { findings } = check({ path: file, text, projectRoot, options: { minRisk: "low" }, withoutEdits: true });
  return findings.filter(({ risk }) => risk);
}

export function reportsIn(application: Application, root: string): Rated[] {
  return sourceFilesUnder(root).flatMap((file) => {
    const name = `${repositoryOf(application)}/${path.relative(root, file).replaceAll(path.sep, "/")}`;
    return findingsIn(file, root).map(({ line, column, risk, resource, message }) => {
      return { id: `${name}:${line}:${column}`, risk, resource, message };
    });
  });
}

/** What was reported at a call in the commit before it was limited. It has no risk where nothing was. */
export function reportBefore({ repository, parent, file, line }: LimitedCall, pinnedFolder: string): Rated {
  const findings = atCommit(pinnedFolder, parent, (root) => findingsIn(path.join(root, file), root));
  const { risk, resource, message } = findings.find((each) => each.line === line || each.call?.line === line) ?? {};
  return { id: `${repository}@${parent.slice(0, 10)}/${file}:${line}`, risk, resource, message };
}
