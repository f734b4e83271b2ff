import type { Project } from "../../project/project-files.js";
import type { Node } from "../analysis/reading/expressions.js";
import type { Source } from "../analysis/reading/source.js";
import { Importer, type Binding } from "./add-import.js";
import { findImportBlocker } from "./can-rewrite.js";
import type { RuntimeName } from "./runtime-imports.js";
import { scriptBlockOf } from "./script-block.js";

export function arrowHead(parameters: string): string {
  return `(${parameters}) => `;
}

export function importFor(names: string[], at: Node, project: Project, source: Source): Binding | undefined {
  if (findImportBlocker(at, project, source) || source.options.runtime === "inline") return undefined;
  return new Importer(scriptBlockOf(at, source)!, [at], project, source).bind(names as RuntimeName[]);
}
