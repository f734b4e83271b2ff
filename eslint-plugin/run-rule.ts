// What every host does around a rule, so that they all agree: headgate.json, exempt files and ignore comments.
import path from "node:path";
import { configFor } from "../project/config.js";
import { holdingStill } from "../project/disk.js";
import { DEFAULT_OPTIONS, withOptions, type Options } from "../project/options.js";
import type { Code } from "../project/parse/parse.js";
import type { Project } from "../project/project-files.js";
import { markMeasured } from "../analysis/measured.js";
import type { Node } from "../analysis/syntax/expressions.js";
import { createSource, type Source } from "../analysis/syntax/source.js";
import { exemptionOf, type Exemption } from "./exempt-file.js";
import type { Report, Rule } from "./report.js";
import { reportedPart } from "../rewrite/chosen-sites.js";
import { isSilenced, type Dialect } from "../rewrite/disable-comments.js";

/** The options for a file, given those of its host. Throws a `ConfigError` if its `headgate.json` is wrong. */
export function settingsFor(file: string, given: Partial<Options>): { options: Options; isIgnored: boolean } {
  const config = configFor(file);
  return {
    options: withOptions(withOptions(DEFAULT_OPTIONS, config?.options), given),
    isIgnored: config?.ignores(file) ?? false,
  };
}

/** Which calls a host asks about. Each goes by an offset in its callee, which starts after a byte-order mark. */
export interface Scope {
  only?: readonly number[];
  measured?: readonly number[];
}

/** One text of one file. Rules that run with the same options share what is worked out about it. */
export class FileUnderCheck {
  readonly exemption: Exemption | undefined;
  readonly #code: Code;
  readonly #project: Project;
  readonly #dialects: Dialect[];
  readonly #scope: Scope;
  readonly #sources = new Map<string, Source>();

  /** `dialects` are the comments that the host does not apply itself. It would call its own unused if we did. */
  constructor(code: Code, project: Project, dialects: Dialect[], scope: Scope = {}) {
    this.exemption = exemptionOf(code);
    this.#code = code;
    this.#project = project;
    this.#dialects = dialects;
    this.#scope = scope;
  }

  sourceFor(options: Options): Source {
    const key = JSON.stringify(options);
    const { cwd, filename } = this.#project;
    if (!this.#sources.has(key)) {
      const source = createSource(this.#code, options, path.resolve(cwd, filename));
      if (this.#scope.measured) markMeasured(this.#scope.measured, source);
      this.#sources.set(key, source);
    }
    return this.#sources.get(key)!;
  }

  run(rule: Rule, options: Options): Report[] {
    if (this.exemption) return [];
    const source = this.sourceFor(options);
    return holdingStill(() => {
      const candidates = rule
        .candidates(source)
        .filter(({ call, node }) => this.#isSelected(call) && !isSilenced(node, rule.name, ["headgate"], source));
      const wanted = new Set(candidates.map(({ call }) => call));
      return rule.inspect(source, this.#project, wanted);
    }).filter(({ node }) => !isSilenced(node, rule.name, this.#dialects, source));
  }

  #isSelected(call: Node): boolean {
    const [start, end] = reportedPart(call).range;
    return this.#scope.only?.some((offset) => start <= offset && offset < end) ?? true;
  }
}
