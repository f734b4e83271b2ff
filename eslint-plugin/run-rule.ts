// What every host does around a rule, so that they all agree: headgate.json, exempt files and ignore comments.
import path from "node:path";
import { configFor } from "../project/config.js";
import { holdingStill } from "../project/disk.js";
import { DEFAULT_OPTIONS, withOptions, type Options } from "../project/options.js";
import type { Code } from "../project/parse/parse.js";
import type { Project } from "../project/project-files.js";
import { createSource, type Source } from "../analysis/syntax/source.js";
import { exemptionOf, type Exemption } from "./exempt-file.js";
import type { Report, Rule } from "./report.js";
import { isSilenced, type Dialect } from "../rewrite/disable-comments.js";

/** The options for a file, given those of its host. Throws a `ConfigError` if its `headgate.json` is wrong. */
export function settingsFor(file: string, given: Partial<Options>): { options: Options; isIgnored: boolean } {
  const config = configFor(file);
  return {
    options: withOptions(withOptions(DEFAULT_OPTIONS, config?.options), given),
    isIgnored: config?.ignores(file) ?? false,
  };
}

/** One text of one file. Rules that run with the same options share what is worked out about it. */
export class FileUnderCheck {
  readonly exemption: Exemption | undefined;
  readonly #code: Code;
  readonly #project: Project;
  readonly #dialects: Dialect[];
  readonly #sources = new Map<string, Source>();

  /** `dialects` are the comments that the host does not apply itself. It would call its own unused if we did. */
  constructor(code: Code, project: Project, dialects: Dialect[]) {
    this.exemption = exemptionOf(code);
    this.#code = code;
    this.#project = project;
    this.#dialects = dialects;
  }

  sourceFor(options: Options): Source {
    const key = JSON.stringify(options);
    const { cwd, filename } = this.#project;
    if (!this.#sources.has(key)) this.#sources.set(key, createSource(this.#code, options, path.resolve(cwd, filename)));
    return this.#sources.get(key)!;
  }

  run(rule: Rule, options: Options): Report[] {
    if (this.exemption) return [];
    const source = this.sourceFor(options);
    return holdingStill(() => rule.inspect(source, this.#project)).filter(
      ({ node }) => !isSilenced(node, rule.name, this.#dialects, source),
    );
  }
}
