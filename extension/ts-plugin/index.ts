import ts from "typescript";
import { SOURCE } from "../../engine/vocabulary.js";
import { readOpenFilesFrom, watchConfigs } from "./project-changes.js";
import { createProjectChecker, ERROR_CODE, FIX_ALL_ID, type PluginConfig } from "./project-checker.js";

// Marks a language service that has this plugin. Other plugins copy a service's keys, so it survives their wrapping.
const MARK = "headgatePlugin";

type Reconfigure = (config: PluginConfig) => void;

registerErrorCode();

/** tsserver asks for one of these for each project. The build binds `typescript` to the host's own copy. */
export function createPlugin(): ts.server.PluginModule {
  let reconfigure: Reconfigure = () => {};
  return {
    create(info) {
      const service = info.languageService;
      // A reload of tsconfig.json makes the plugin again, over the service that has it. So does naming it twice.
      if (MARK in service) {
        reconfigure = service[MARK] as Reconfigure;
        reconfigure(info.config);
        return service;
      }
      const log = (line: string) => info.project.projectService.logger.info(`[${SOURCE}] ${line}`);
      const checker = createProjectChecker(info, log);
      const configs = watchConfigs(info);
      readOpenFilesFrom(info.project.projectService);
      reconfigure = (config) => {
        checker.configure(config);
        info.project.refreshDiagnostics();
      };

      function guarded<Result>(fileName: string, compute: () => Result[]): Result[] {
        try {
          configs.watchAbove(fileName);
          return compute();
        } catch (error) {
          if (error instanceof ts.OperationCanceledException) throw error;
          log(`Failed on ${fileName}: ${error instanceof Error ? error.stack : String(error)}`);
          return [];
        }
      }

      return {
        ...service,
        [MARK]: reconfigure,
        getSemanticDiagnostics: (fileName, ...rest) => [
          ...service.getSemanticDiagnostics(fileName, ...rest),
          ...guarded(fileName, () => checker.diagnostics(fileName)),
        ],
        getCodeFixesAtPosition: (fileName, start, end, codes, ...rest) => [
          ...service.getCodeFixesAtPosition(fileName, start, end, codes, ...rest),
          ...guarded(fileName, () => (codes.includes(ERROR_CODE) ? checker.quickFixes(fileName, start, end) : [])),
        ],
        getCombinedCodeFix: (scope, fixId, ...rest) =>
          fixId === FIX_ALL_ID
            ? { changes: guarded(scope.fileName, () => checker.fixAll(scope.fileName)) }
            : service.getCombinedCodeFix(scope, fixId, ...rest),
        dispose() {
          configs.close();
          service.dispose();
        },
        getSupportedCodeFixes: (...args) => [...new Set([...service.getSupportedCodeFixes(...args), `${ERROR_CODE}`])],
      };
    },
    onConfigurationChanged: (config) => reconfigure(config),
  };
}

// VS Code and vtsls ask which codes have fixes without naming a project, and so never reach a plugin. This
// registry is internal: where it is gone, only those clients lose the quick fixes.
function registerErrorCode(): void {
  const { codefix } = ts as { codefix?: { registerCodeFix?(registration: object): void } };
  codefix?.registerCodeFix?.({ errorCodes: [ERROR_CODE], getCodeActions: () => undefined });
}
