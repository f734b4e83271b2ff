// An import turns a TypeScript script into a module, and its top-level names stop being global.
import { readText } from "../project/disk.js";
import { parse } from "../project/parse/parse.js";
import { compilerOption, packageType, type Project } from "../project/project-files.js";
import { filesCompiledWith } from "../project/typescript-project.js";
import type { Source } from "../analysis/syntax/source.js";

/** With more files than this that may use its names, a script is taken to be global without reading on. */
const MAX_FILES_PARSED = 200;

/** Whether a file with no `import` or `export` has to stay that way. */
export function isGlobalScript(project: Project, source: Source): boolean {
  const option = (name: string): string => compilerOption(name, project) ?? "";
  const isNodeModule = option("module").startsWith("node") && packageType(project) === "module";
  if (option("moduleDetection") === "force" || isNodeModule) return false;
  if (option("outFile") !== "" || option("module") === "none") return true;

  const scopes = source.code.scopeManager?.scopes.filter(({ block }) => block.type === "Program") ?? [];
  const declared = scopes.flatMap(({ variables }) => variables).filter(({ defs }) => defs.length > 0);
  // `interface Window` and `declare module "x"` add to what is declared elsewhere, and only a script's do.
  const extendsGlobals = source.code.ast.body.some(
    (statement) =>
      statement.type === "TSModuleDeclaration" ||
      (statement.type === "TSInterfaceDeclaration" && GLOBAL_INTERFACES.test(statement.id.name)),
  );
  return extendsGlobals || isAnyUsedElsewhere(new Set(declared.map(({ name }) => name)), source.path);
}

const GLOBAL_INTERFACES =
  /^(Window|Document|Navigator|ImportMeta\w*|Array|String|Object|Promise|Error|JQuery\w*|\w+(Event|TagName)Map|(HTML\w*)?Element)$/;

function isAnyUsedElsewhere(names: Set<string>, path: string): boolean {
  if (names.size === 0) return false;
  const anyName = [...names].map((name) => name.replaceAll("$", "\\$")).join("|");
  const bare = new RegExp(`(?<![\\w$.])(${anyName})(?![\\w$])`);
  const onGlobalObject = new RegExp(`\\b(window|globalThis|self)\\.(${anyName})(?![\\w$])`);
  let parsed = 0;
  return filesCompiledWith(path).some((file) => {
    const text = readText(file) ?? "";
    if (onGlobalObject.test(text)) return true;
    if (!bare.test(text)) return false;
    if (++parsed > MAX_FILES_PARSED) return true;
    const result = parse(text, file);
    if (!("code" in result) || !result.code) return true;
    return !!result.code.scopeManager?.scopes[0]?.through.some(({ identifier }) => names.has(identifier.name));
  });
}
