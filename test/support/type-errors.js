import ts from "typescript";

/** What `tsc` would print for `files` of `project`, one string an error. Only ES2020 is known: no DOM, no Node. */
export function typeErrors(project, files, compilerOptions) {
  const { options, errors } = ts.convertCompilerOptionsFromJson(
    { strict: true, noEmit: true, target: "es2020", lib: ["es2020"], types: [], ...compilerOptions },
    project.directory,
  );
  const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => project.directory };
  const rootNames = files.map((file) => project.path(file));
  const program = ts.createProgram(rootNames, { skipDefaultLibCheck: true, ...options }, host);
  return [...errors, ...ts.getPreEmitDiagnostics(program)].map((error) => ts.formatDiagnostic(error, host).trim());
}
