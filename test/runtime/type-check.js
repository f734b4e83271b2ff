import { fileURLToPath } from "node:url";
import ts from "typescript";

const FILE = fileURLToPath(new URL("./virtual.ts", import.meta.url)).replaceAll("\\", "/");

/** Compiles `text` as if it were a file in this folder. `errorsIn(node)` gives the messages for a part of it. */
export function typeCheck(text, moreOptions = {}) {
  const { options } = ts.convertCompilerOptionsFromJson(
    {
      strict: true,
      noEmit: true,
      target: "es2022",
      module: "preserve",
      lib: ["esnext"],
      types: [],
      ...moreOptions,
    },
    ".",
  );
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === FILE ? text : readFile(name));
  const program = ts.createProgram([FILE], options, host);
  const file = program.getSourceFile(FILE);
  const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  const describe = ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n");
  const errorsIn = (node) => diagnostics.filter(({ start }) => start >= node.pos && start < node.end).map(describe);
  const importedErrors = () =>
    program
      .getSourceFiles()
      .filter(({ fileName }) => fileName.includes("/runtime/") && !fileName.includes("/node_modules/"))
      .flatMap((source) => program.getSemanticDiagnostics(source))
      .map((diagnostic) => `${diagnostic.file.fileName}: ${describe(diagnostic)}`);
  return { file, checker: program.getTypeChecker(), errorsIn, importedErrors };
}
