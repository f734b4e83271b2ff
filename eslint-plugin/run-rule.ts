// What every host does around a rule, so that they all agree: headgate.json, exempt files, ignore comments and the baseline.
import path from "node:path";
import type { CallIdentity } from "../project/baseline.js";
import { configFor } from "../project/config.js";
import { holdingStill } from "../project/disk.js";
import { DEFAULT_OPTIONS, withOptions, type Options } from "../project/options.js";
import type { Code } from "../project/parse/parse.js";
import type { Project } from "../project/project-files.js";
import { isMeasured, markMeasured } from "../analysis/measured.js";
import type { Node } from "../analysis/syntax/expressions.js";
import { createSource, type Source } from "../analysis/syntax/source.js";
import { identityOf } from "./call-identity.js";
import { exemptionOf, type Exemption } from "./exempt-file.js";
import { matchBaseline } from "./match-baseline.js";
import type { Baselined, Candidate, Report, Rule } from "./report.js";
import { reportedPart } from "../rewrite/chosen-sites.js";
import { ALL_DIALECTS, isSilenced, type Dialect } from "../rewrite/disable-comments.js";

/** The options for a file, given those of its host. Throws a `ConfigError` if its `headgate.json` is wrong. */
export function settingsFor(file: string, given: Partial<Options>): { options: Options; isIgnored: boolean } {
  const config = configFor(file);
  return {
    options: withOptions(withOptions(DEFAULT_OPTIONS, config?.options), given),
    isIgnored: config?.ignores(file) ?? false,
  };
}

/** Which calls a host asks about. */
export interface Scope {
  /** The file's entries. */
  baseline?: readonly CallIdentity[];
  /** Each call goes by an offset in its callee, which starts after a byte-order mark. */
  only?: readonly number[];
  measured?: readonly number[];
}

/** One text of one file. Rules that run with the same options share what is worked out about it. */
export class FileUnderCheck {
  readonly exemption: Exemption | undefined;
  /** What the rules that have run so far made of the baseline. */
  readonly baselined: Baselined = { hidden: 0, matched: [] };
  readonly #usedEntries = new Set<CallIdentity>();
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
        .filter(({ node }) => !isSilenced(node, rule.name, ["headgate"], source));
      const hidden = this.#hiddenAmong(candidates, rule, source);
      // A call that is not wanted is never planned, so no other call's fix or budget can take it in.
      const wanted = candidates.map(({ call }) => call).filter((call) => this.#isSelected(call) && !hidden.has(call));
      return rule.inspect(source, this.#project, new Set(wanted));
    }).filter(({ node }) => !isSilenced(node, rule.name, this.#dialects, source));
  }

  #hiddenAmong(candidates: Candidate[], rule: Rule, source: Source): Set<Node> {
    const { baseline = [] } = this.#scope;
    if (baseline.length === 0) return new Set();
    const audible = candidates.filter(({ node }) => !isSilenced(node, rule.name, ALL_DIALECTS, source));
    const isReported = reportedAmong(audible);
    // An entry is not stale just because this run asks for a higher risk than the one that wrote it.
    let atLowRisk: typeof isReported | undefined;
    const lowOptions = withOptions(source.options, { minRisk: "low" });
    const isReportable = (call: Node) =>
      (atLowRisk ??= reportedAmong(rule.candidates(this.sourceFor(lowOptions))))(call);

    const unused = baseline.filter((entry) => !this.#usedEntries.has(entry));
    const calls = audible.map(({ call }) => call);
    const matched = matchBaseline(unused, calls, [isReported, isReportable], source);
    const hidden = new Set<Node>();
    for (const [call, entry] of matched) {
      this.#usedEntries.add(entry);
      this.baselined.matched.push(identityOf(call, source));
      if (isReported(call) && this.#isSelected(call) && !isMeasured(reportedPart(call), source)) hidden.add(call);
    }
    this.baselined.hidden += hidden.size;
    return hidden;
  }

  #isSelected(call: Node): boolean {
    const [start, end] = reportedPart(call).range;
    return this.#scope.only?.some((offset) => start <= offset && offset < end) ?? true;
  }
}

function reportedAmong(candidates: Candidate[]): (call: Node) => boolean {
  const byCall = new Map(candidates.map((candidate) => [candidate.call, candidate]));
  return (call) => byCall.get(call)?.load().kind === "unbounded";
}
