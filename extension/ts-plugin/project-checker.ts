import { dirname, resolve } from "node:path";
import ts from "typescript";
import { assertResolves } from "../../engine/delivery/configured-runtime.js";
import { check, editsFor } from "../../engine/engine.js";
import {
  INVALID_OPTIONS,
  SOURCE,
  type Finding,
  type FixRequest,
  type Related,
  type Report,
  type RuleOptions,
  type Source,
} from "../../engine/vocabulary.js";
import { vendoredPath } from "../../rewrite/runtime-specifier.js";
import { faultsOf } from "../../project/config-faults.js";
import { ConfigError } from "../../project/config.js";
import { dependsOnHeadgate, isHeadgateInstalled, PACKAGE_NAME } from "../../project/packages.js";
import { isSamePath, isWithin, SOURCE_FILE } from "../../project/paths.js";
import { causeOf, UserError } from "../../project/user-error.js";
import {
  FIX_ALL_TITLE,
  headOf,
  IGNORES,
  isPressing,
  MAX_CHARACTERS,
  REASON,
  rewritesFor,
  TOO_LARGE,
  withoutBackticks,
} from "../offers.js";
import { programWithText } from "./program-with-text.js";
import { PLUGIN_NAME, type ExtensionNotice } from "./protocol.js";

/** TypeScript's own codes are far below this. */
export const ERROR_CODE = 480_001;
export const FIX_ALL_ID = "headgate.fixAll";

// TypeScript's "message" category is left out: clients show it as an error.
const SEVERITIES = ["error", "warning", "suggestion"] as const;
type Severity = (typeof SEVERITIES)[number];

export interface PluginConfig extends Partial<RuleOptions> {
  name?: string;
  global?: boolean;
  severity?: Severity;
  vscodeExtension?: ExtensionNotice;
}

interface CheckedFile extends Report {
  program: ts.Program;
  file: ts.SourceFile;
  changesFor(request: FixRequest, usesLimiter: boolean): ts.FileTextChanges[];
}

/** Answers for the files of one tsserver project, in tsserver's terms. It keeps no answer: any file may have changed. */
export function createProjectChecker(info: ts.server.PluginCreateInfo, log: (line: string) => void) {
  let config: PluginConfig = info.config;

  function checked(fileName: string): CheckedFile | undefined {
    const program = info.languageService.getProgram();
    const file = program?.getSourceFile(fileName);
    if (!program || !file || file.isDeclarationFile || !SOURCE_FILE.test(fileName)) return undefined;
    if (file.text.length > MAX_CHARACTERS) return void log(`Skipped ${fileName}: ${TOO_LARGE}.`);

    const path = resolve(fileName);
    const root = resolve(info.project.getCurrentDirectory());
    const source: Source = {
      path,
      text: file.text,
      projectRoot: isWithin(root, path) ? root : dirname(path),
      options: settingsIn(program).options,
    };
    const programFor = (text: string) => programWithText(program, file, text, info.languageServiceHost);
    const report = check({ ...source, withoutEdits: true }, programFor);

    function changesFor(request: FixRequest, usesLimiter: boolean): ts.FileTextChanges[] {
      try {
        const overrides = usesLimiter ? { runtime: runtimeFor(source, report.options.runtime) } : {};
        const textChanges = editsFor({ ...source, overrides }, request, programFor).map(({ start, end, text }) => ({
          span: { start, length: end - start },
          newText: text,
        }));
        return textChanges.length > 0 ? [{ fileName, textChanges }] : [];
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        log(causeOf(error));
        return [];
      }
    }
    return { ...report, program, file, changesFor };
  }

  // tsserver hands over a client's configuration in place of the entry in tsconfig.json, so merge the two here.
  function settingsIn(program: ts.Program): { severity: Severity | undefined; options: Partial<RuleOptions> } {
    const entries = program.getCompilerOptions().plugins as PluginConfig[] | undefined;
    const { severity, ...options } = { ...entries?.find((entry) => entry.name === PLUGIN_NAME), ...config };
    delete options.name;
    delete options.global;
    delete options.vscodeExtension;
    if (severity === undefined || SEVERITIES.includes(severity)) return { severity, options };
    const choices = SEVERITIES.map((name) => `"${name}"`).join(", ");
    throw new UserError(`${INVALID_OPTIONS}: "severity" must be one of ${choices}, not ${JSON.stringify(severity)}.`);
  }

  function diagnosticsOf({ findings, file, program }: CheckedFile): ts.Diagnostic[] {
    const { severity, options } = settingsIn(program);
    // With the same options the extension finds these too, and can show them as more than a hint.
    const leavesRest = config.vscodeExtension && !severity && Object.keys(options).length === 0;
    return (leavesRest ? findings.filter(isPressing) : findings).map((finding) => ({
      ...diagnosticAt(file, finding.start, finding.end, finding.message),
      category: categoryOf(finding, severity),
      source: SOURCE,
      relatedInformation: finding.related.flatMap((place) => relatedDiagnostic(place, program) ?? []),
    }));
  }

  function fixesFor({ changesFor }: CheckedFile, finding: Finding): ts.CodeFixAction[] {
    // Beside the extension's actions, offer just those that follow this project's options and types.
    const isAlone = config.vscodeExtension === undefined;
    const rewrites = rewritesFor(finding).map(({ title, request, usesLimiter }) => ({
      fixName: `${SOURCE}.${request.kind}`,
      description: title + (isAlone ? "" : " (tsconfig.json)"),
      changes: changesFor(request, usesLimiter),
      ...(request.kind === "limit" && isAlone && { fixId: FIX_ALL_ID, fixAllDescription: FIX_ALL_TITLE }),
    }));
    const ignores = (isAlone ? IGNORES : []).map(({ kind, title }) => ({
      fixName: `${SOURCE}.${kind}`,
      description: title,
      changes: changesFor({ kind, at: finding.start, reason: REASON }, false),
    }));
    return [...rewrites, ...ignores].filter(({ changes }) => changes.length > 0);
  }

  return {
    configure(next: PluginConfig): void {
      config = next;
    },

    diagnostics(fileName: string): ts.Diagnostic[] {
      if (config.vscodeExtension?.reportedByEslint.some((path) => isSamePath(path, resolve(fileName)))) return [];
      try {
        const result = checked(fileName);
        return result ? diagnosticsOf(result) : [];
      } catch (error) {
        if (!(error instanceof ConfigError)) throw error;
        // A plugin cannot mark a file outside the program. The extension can.
        const file = info.languageService.getProgram()!.getSourceFile(fileName)!;
        return config.vscodeExtension ? [] : [{ ...diagnosticAt(file, 0, 0, notCheckedFor(error)), source: SOURCE }];
      }
    },

    quickFixes(fileName: string, start: number, end: number): ts.CodeFixAction[] {
      const result = checked(fileName);
      if (!result) return [];
      const touches = (place: { start: number; end: number }) => place.start <= end && start <= place.end;
      const underlined = result.findings.filter(touches);
      const touched =
        underlined.length > 0
          ? underlined
          : result.findings.filter((finding) => touches(headOf(finding, result.file.text))).slice(-1);
      return touched.flatMap((finding) => fixesFor(result, finding));
    },

    fixAll: (fileName: string): ts.FileTextChanges[] => checked(fileName)?.changesFor({ kind: "all" }, true) ?? [],
  };
}

/** The plugin may be installed beside the editor alone, and not every client can create a file. */
function runtimeFor(source: Source, runtime: string): string {
  if (runtime === PACKAGE_NAME)
    return isHeadgateInstalled(source.path) || dependsOnHeadgate(source.path) ? runtime : "inline";
  assertResolves(vendoredPath(runtime, { filename: source.path, cwd: source.projectRoot }) ?? runtime, source);
  return runtime;
}

function categoryOf(finding: Finding, chosen: Severity | undefined): ts.DiagnosticCategory {
  const severity = chosen ?? (isPressing(finding) ? "warning" : "suggestion");
  if (severity === "suggestion") return ts.DiagnosticCategory.Suggestion;
  // What does not fail CI is never shown as an error.
  return severity === "error" && finding.severity === "error"
    ? ts.DiagnosticCategory.Error
    : ts.DiagnosticCategory.Warning;
}

function notCheckedFor(error: ConfigError): string {
  const { file, text, faults } = faultsOf(error);
  const lineOf = (offset: number) => text.slice(0, offset).split("\n").length;
  const causes = faults.map(({ start, message }) => `${file}:${lineOf(start)}: ${message}`);
  return `Headgate does not check this file. ${causes.join(" ")}`;
}

function diagnosticAt(file: ts.SourceFile, start: number, end: number, message: string): ts.Diagnostic {
  const messageText = withoutBackticks(message);
  return { file, start, length: end - start, messageText, category: ts.DiagnosticCategory.Warning, code: ERROR_CODE };
}

/** tsserver can point only into the files of its program. */
function relatedDiagnostic({ location, message }: Related, program: ts.Program): ts.Diagnostic | undefined {
  const file = program.getSourceFile(location.file);
  const mark = file?.text.startsWith("\uFEFF") ? 1 : 0;
  return file && diagnosticAt(file, location.range[0] + mark, location.range[1] + mark, message);
}
