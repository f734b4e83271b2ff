import { dirname, resolve } from "node:path";
import ts from "typescript";
import { assertResolves } from "../../engine/delivery/configured-runtime.js";
import { check, editsFor } from "../../engine/engine.js";
import {
  SOURCE,
  type Finding,
  type FixRequest,
  type Related,
  type Report,
  type RuleOptions,
  type Source,
} from "../../engine/vocabulary.js";
import { vendoredPath } from "../../rewrite/runtime-specifier.js";
import { dependsOnHeadgate, isHeadgateInstalled, PACKAGE_NAME } from "../../project/packages.js";
import { isSamePath, isWithin, SOURCE_FILE } from "../../project/paths.js";
import { causeOf, UserError } from "../../project/user-error.js";
import { FIX_ALL_TITLE, IGNORES, MAX_CHARACTERS, REASON, rewritesFor, TOO_LARGE } from "../offers.js";
import { programWithText } from "./program-with-text.js";
import { PLUGIN_NAME, type ExtensionNotice } from "./protocol.js";

/** TypeScript's own codes are far below this. */
export const ERROR_CODE = 480_001;
export const FIX_ALL_ID = "headgate.fixAll";

export interface PluginConfig extends Partial<RuleOptions> {
  name?: string;
  global?: boolean;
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
      options: ruleOptions(program),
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
  function ruleOptions(program: ts.Program): Partial<RuleOptions> {
    const entries = program.getCompilerOptions().plugins as PluginConfig[] | undefined;
    const options = { ...entries?.find((entry) => entry.name === PLUGIN_NAME), ...config };
    delete options.name;
    delete options.global;
    delete options.vscodeExtension;
    return options;
  }

  function fixesFor({ changesFor }: CheckedFile, finding: Finding): ts.CodeFixAction[] {
    // Beside the extension's actions, offer just those that follow this project's options and types.
    const isAlone = config.vscodeExtension === undefined;
    const rewrites = rewritesFor(finding).map(({ title, request, imports }) => ({
      fixName: `${SOURCE}.${request.kind}`,
      description: title + (isAlone ? "" : " (tsconfig.json)"),
      changes: changesFor(request, imports !== "nothing"),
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
      const result = checked(fileName);
      if (!result) return [];
      return result.findings.map(({ start, end, message, related }) => ({
        ...diagnosticAt(result.file, start, end, message),
        source: SOURCE,
        relatedInformation: related.flatMap((place) => relatedDiagnostic(place, result.program) ?? []),
      }));
    },

    quickFixes(fileName: string, start: number, end: number): ts.CodeFixAction[] {
      const result = checked(fileName);
      if (!result) return [];
      const touched = result.findings.filter((finding) => finding.start <= end && start <= finding.end);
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

function diagnosticAt(file: ts.SourceFile, start: number, end: number, messageText: string): ts.Diagnostic {
  return { file, start, length: end - start, messageText, category: ts.DiagnosticCategory.Warning, code: ERROR_CODE };
}

/** tsserver can point only into the files of its program. */
function relatedDiagnostic({ location, message }: Related, program: ts.Program): ts.Diagnostic | undefined {
  const file = program.getSourceFile(location.file);
  const mark = file?.text.startsWith("\uFEFF") ? 1 : 0;
  return file && diagnosticAt(file, location.range[0] + mark, location.range[1] + mark, message);
}
