import { dirname, resolve } from "node:path";
import ts from "typescript";
import { isWithin } from "../../project/paths.js";
import { dependsOnHeadgate, isHeadgateInstalled, PACKAGE_NAME } from "../../project/packages.js";
import { check, editsFor } from "../../engine/engine.js";
import {
  describeTooLarge,
  FIX_ALL_TITLE,
  IGNORE_TITLE,
  MAX_CHARACTERS,
  mayHaveFindings,
  rewriteTitle,
  SOURCE,
  SOURCE_FILE,
  type Finding,
  type FixRequest,
  type Report,
  type RuleOptions,
  type Source,
} from "../../engine/vocabulary.js";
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
  file: ts.SourceFile;
  changesFor(request: FixRequest): ts.FileTextChanges[];
}

/** Answers for the files of one tsserver project, in tsserver's terms. */
export function createProjectChecker(info: ts.server.PluginCreateInfo, log: (line: string) => void) {
  let config: PluginConfig = info.config;
  // Types come from other files too, so an answer holds for one program only.
  let cache = new WeakMap<ts.Program, Map<string, CheckedFile | undefined>>();

  function checked(fileName: string): CheckedFile | undefined {
    const program = info.languageService.getProgram();
    if (!program) return undefined;
    const files = cache.get(program) ?? new Map<string, CheckedFile | undefined>();
    cache.set(program, files);
    if (!files.has(fileName)) files.set(fileName, checkFile(program, fileName));
    return files.get(fileName);
  }

  function checkFile(program: ts.Program, fileName: string): CheckedFile | undefined {
    const file = program.getSourceFile(fileName);
    if (!file || file.isDeclarationFile || !SOURCE_FILE.test(fileName) || !mayHaveFindings(file.text)) return undefined;
    if (file.text.length > MAX_CHARACTERS) {
      log(describeTooLarge(fileName));
      return undefined;
    }

    const path = resolve(fileName);
    const root = resolve(info.project.getCurrentDirectory());
    const source: Source = {
      path,
      text: file.text,
      projectRoot: isWithin(root, path) ? root : dirname(path),
      options: ruleOptions(program),
    };
    const programFor = (text: string) => programWithText(program, file, text, info.languageServiceHost);
    const report = check(source, programFor);

    function changesFor(request: FixRequest): ts.FileTextChanges[] {
      // The plugin may be installed beside the editor alone, and not every client can create a file.
      const cannotImport = report.options.runtime === PACKAGE_NAME && !canImportHeadgate(path);
      const edits = editsFor({ ...source, overrides: cannotImport ? { runtime: "inline" } : {} }, request, programFor);
      const textChanges = edits.map(({ start, end, text }) => ({
        span: { start, length: end - start },
        newText: text,
      }));
      return edits.length > 0 ? [{ fileName, textChanges }] : [];
    }
    return { ...report, file, changesFor };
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

  function fixesFor({ options, changesFor }: CheckedFile, { rewrite, start: at }: Finding): ts.CodeFixAction[] {
    const fixes: ts.CodeFixAction[] = [];
    // Beside the extension's actions, offer just the one that follows this project's options and types.
    const isAlone = config.vscodeExtension === undefined;
    if (rewrite) {
      fixes.push({
        fixName: `${SOURCE}.${rewrite}`,
        description: rewriteTitle(rewrite, options.concurrency) + (isAlone ? "" : " (tsconfig.json)"),
        changes: changesFor({ kind: rewrite, at }),
        ...(rewrite === "limit" && isAlone && { fixId: FIX_ALL_ID, fixAllDescription: FIX_ALL_TITLE }),
      });
    }
    if (isAlone) {
      fixes.push({
        fixName: `${SOURCE}.ignore`,
        description: IGNORE_TITLE,
        changes: changesFor({ kind: "ignore", at }),
      });
    }
    return fixes.filter(({ changes }) => changes.length > 0);
  }

  return {
    configure(next: PluginConfig): void {
      config = next;
      cache = new WeakMap();
    },

    diagnostics(fileName: string): ts.Diagnostic[] {
      if (config.vscodeExtension?.reportedByEslint.includes(resolve(fileName))) return [];
      const result = checked(fileName);
      return (result?.findings ?? []).map(({ start, end, message }) => ({
        file: result?.file,
        start,
        length: end - start,
        messageText: message,
        category: ts.DiagnosticCategory.Warning,
        code: ERROR_CODE,
        source: SOURCE,
      }));
    },

    quickFixes(fileName: string, start: number, end: number): ts.CodeFixAction[] {
      const result = checked(fileName);
      if (!result) return [];
      const touched = result.findings.filter((finding) => finding.start <= end && start <= finding.end);
      return touched.flatMap((finding) => fixesFor(result, finding));
    },

    fixAll: (fileName: string): ts.FileTextChanges[] => checked(fileName)?.changesFor({ kind: "all" }) ?? [],
  };
}

function canImportHeadgate(path: string): boolean {
  return isHeadgateInstalled(path) || dependsOnHeadgate(path);
}
