import path from "node:path";
import ts from "typescript";
import { root } from "./project-root.js";

/** The runtime's declaration files, as a map from a path inside runtime/ (no extension) to its text. */
export function runtimeDeclarations(entryFiles) {
  const rootDir = path.join(root, "runtime");
  const { config } = ts.readConfigFile(path.join(root, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
  const program = ts.createProgram(
    entryFiles.map((file) => path.join(root, file)),
    {
      ...options,
      rootDir,
      noEmit: false,
      noCheck: true,
      declaration: true,
      emitDeclarationOnly: true,
      stripInternal: true,
    },
  );

  const declarations = new Map();
  const { diagnostics } = program.emit(undefined, (file, text) => {
    // The mark of private members is an error for a project that targets ES5, and the originals' types have none.
    declarations.set(path.relative(rootDir, file).replace(/\.d\.ts$/, ""), text.replace(/^ *#private;\r?\n/gm, ""));
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  return declarations;
}
