import ts from "typescript";

/**
 * The program as it would be if one file had other text. Fix-all runs in passes, and a later pass without types
 * would rewrite the very sites that the types had ruled out. Every other file is shared, not parsed again.
 */
export function programWithText(
  program: ts.Program,
  file: ts.SourceFile,
  text: string,
  project: ts.LanguageServiceHost,
): ts.Program {
  if (text === file.text) return program;

  const options = program.getCompilerOptions();
  const { useSourceOfProjectReferenceRedirect } = project as { useSourceOfProjectReferenceRedirect?(): boolean };
  const host: ts.CompilerHost & { useSourceOfProjectReferenceRedirect: unknown } = {
    getSourceFile(fileName, parseOptions) {
      const known = program.getSourceFile(fileName);
      // TypeScript answers for a duplicate package with a view of its twin, which is not ours to pass on.
      if (known && known !== file && !("redirectInfo" in known && known.redirectInfo)) return known;
      const content = known === file ? text : project.readFile(fileName);
      return content === undefined ? undefined : ts.createSourceFile(fileName, content, parseOptions, true);
    },
    getDefaultLibFileName: () => project.getDefaultLibFileName(options),
    getCurrentDirectory: () => project.getCurrentDirectory(),
    getCanonicalFileName: (fileName) => (host.useCaseSensitiveFileNames() ? fileName : fileName.toLowerCase()),
    useCaseSensitiveFileNames: () => project.useCaseSensitiveFileNames?.() ?? true,
    getNewLine: () => "\n",
    writeFile: () => {},
    fileExists: (fileName) => project.fileExists(fileName),
    readFile: (fileName) => project.readFile(fileName),
    directoryExists: project.directoryExists?.bind(project),
    getDirectories: project.getDirectories?.bind(project),
    realpath: project.realpath?.bind(project),
    getParsedCommandLine: project.getParsedCommandLine?.bind(project),
    useSourceOfProjectReferenceRedirect: useSourceOfProjectReferenceRedirect?.bind(project),
  };
  return ts.createProgram({
    rootNames: program.getRootFileNames(),
    projectReferences: program.getProjectReferences(),
    options,
    host,
  });
}
