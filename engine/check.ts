import { choose, type Choice } from "../rewrite/chosen-sites.js";
import { moduleSystemOf } from "../rewrite/module-system.js";
import { RULES } from "../eslint-plugin/rules/all-rules.js";
import { FileUnderCheck, settingsFor } from "../eslint-plugin/run-rule.js";
import { baselineEntriesFor, type CallIdentity } from "../project/baseline.js";
import { holdingStill } from "../project/disk.js";
import { parseOnce } from "../project/kept-trees.js";
import { parse, type Code } from "../project/parse/parse.js";
import { MAX_SOURCE_BYTES } from "../project/source-file.js";
import { attachTypes, type ProgramFor } from "./compiler-types.js";
import { findingMaker } from "./findings.js";
import { assertValid, ruleSetups } from "./rule-setups.js";
import { RULE_NAME, type Report, type Skipped, type Source } from "./vocabulary.js";

const SKIPPED = {
  "too-large": `it is larger than ${MAX_SOURCE_BYTES / 1024 / 1024} MB`,
  ignored: "headgate.json ignores it",
  "ignore-comment": "it has a headgate-ignore-file comment",
  generated: "it is marked as generated",
};

/** A search of the text, which loads no parser. A text that fails it has no findings. */
export function mayReport(text: string): boolean {
  return RULES.some((rule) => rule.mayReport(text));
}

/** What the rules report. */
export function check(source: Source, programFor?: ProgramFor): Report {
  return checkText(source, { programFor }).report;
}

export interface Pass {
  programFor?: ProgramFor;
  /** Its offsets start after a byte-order mark. */
  choice?: Choice;
  /** Fixes that bring an import are made into one. */
  fixesInOnePass?: boolean;
  /** For the text that a fix wrote: it is parsed, whatever it holds. */
  isOutput?: boolean;
}

/** `faults` counts what the parser let pass, so that a fix can be seen to add none. */
export function checkText(source: Source, pass: Pass): { report: Report; faults: number } {
  assertValid(source.options);
  return holdingStill(() => {
    const { options, isIgnored } = settingsFor(source.path, { ...source.options, ...source.overrides });
    const without = (skipped?: Skipped) => ({ report: { findings: [], options, skipped }, faults: 0 });
    if (isIgnored) return without(skippedAs("ignored"));
    const baseline = source.withoutBaseline ? [] : baselineEntriesFor(source.path);
    if (!pass.isOutput && source.text.length > MAX_SOURCE_BYTES) return without(skippedAs("too-large"));
    if (!pass.isOutput && !mayReport(source.text)) return without();

    // A tree with a host's types, or of a text that is on no disk yet, is of no use to another file.
    const { code, error } = (pass.programFor || pass.isOutput ? parse : parseOnce)(source.text, source.path);
    if (error) {
      const offset = error.offset + (source.text.startsWith("\uFEFF") ? 1 : 0);
      return without({ reason: "unparsable", ...error, offset, column: error.column + 1 });
    }
    if (pass.programFor) attachTypes(code, source, pass.programFor);
    return { report: { options, ...runRules(code, source, baseline, pass) }, faults: code.faults ?? 0 };
  });
}

function skippedAs(reason: keyof typeof SKIPPED): Skipped {
  return { reason, message: SKIPPED[reason] };
}

function runRules(
  code: Code,
  source: Source,
  baseline: CallIdentity[],
  { choice, fixesInOnePass }: Pass,
): Pick<Report, "findings"> & Partial<Report> {
  const { path: filename, projectRoot: cwd, withoutEdits, growsCopy } = source;
  const project = { filename, cwd, sourceType: code.ast.sourceType, withoutEdits, fixesInOnePass, growsCopy };
  const inCode = (offsets?: readonly number[]) => offsets?.map((offset) => offset - (code.hasBOM ? 1 : 0));
  const scope = { baseline, only: inCode(source.only), measured: inCode(source.measured) };
  const file = new FileUnderCheck(code, project, ["headgate", "eslint", "oxlint"], scope);
  if (file.exemption) return { findings: [], skipped: skippedAs(file.exemption) };

  const make = findingMaker(code, source.withUnresolved);
  const { setups, faults } = ruleSetups(code, source);
  const { options } = setups.find(({ rule }) => rule.name === RULE_NAME)!;
  if (choice) choose(choice, file.sourceFor(options));
  const findings = setups
    .flatMap(({ rule, severity, options }) => {
      if (severity === "off" || !rule.mayReport(code.text)) return [];
      return file.run(rule, options).map((report) => make.fromReport(report, rule, severity, file.sourceFor(options)));
    })
    .concat(faults.map(make.fromFault))
    .sort((left, right) => left.start - right.start);
  const hasRewrite = findings.some(({ rewrite }) => rewrite);
  return {
    findings,
    options,
    baselined: file.baselined,
    moduleSystem: hasRewrite ? moduleSystemOf(project, file.sourceFor(options)) : undefined,
  };
}
