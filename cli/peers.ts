import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { ESLint, Linter } from "eslint";
import { UserError, causeOf } from "./outcome.js";

/** The file that `name` means to a module in `folder`. */
export function resolveFrom(folder: string, name: string): string | undefined {
  try {
    return createRequire(path.join(folder, "index.js")).resolve(name);
  } catch {
    return undefined;
  }
}

// Beside Headgate first, then in the project: under npx or a global install these are different places.
const SEARCHED_FOLDERS = [path.dirname(fileURLToPath(import.meta.url)), process.cwd()];

/** The first installed copy of any of `names` that loads and has what `pick` looks for. */
async function loadPeer<Module, Found>(
  names: string[],
  pick: (module: Module) => Found | undefined,
): Promise<{ found: Found } | { fault: string | undefined }> {
  let fault: string | undefined;
  for (const file of SEARCHED_FOLDERS.flatMap((folder) => names.flatMap((name) => resolveFrom(folder, name) ?? []))) {
    try {
      const module = await import(pathToFileURL(file).href);
      const found = pick(module.default ?? module);
      if (found) return { found };
      fault ??= "the installed version is too old";
    } catch (error) {
      fault ??= `it did not load: ${causeOf(error).replace(/\.$/, "")}`;
    }
  }
  return { fault };
}

const installAdvice = (name: string): string => `Run \`npm install --save-dev ${name}\`.`;

interface EslintPackage {
  loadESLint?: (options: { useFlatConfig: true }) => Promise<typeof ESLint>;
}

export async function loadEslint(): Promise<typeof ESLint> {
  // `loadESLint` came with 8.57, where it is the way to flat config.
  const peer = await loadPeer(["eslint"], (module: EslintPackage) => module.loadESLint);
  if ("found" in peer) return peer.found({ useFlatConfig: true });
  const cause = peer.fault ?? "it is not installed";
  throw new UserError(`ESLint 8.57 or later is needed, and ${cause}. ${installAdvice("eslint")}`);
}

type ParserPackage = Linter.Parser & { parser?: Linter.Parser };

/** The parser, or one line on how to get it. */
export async function loadTypeScriptParser(): Promise<{ parser: Linter.Parser } | { advice: string }> {
  const names = ["@typescript-eslint/parser", "typescript-eslint"];
  const peer = await loadPeer(names, (module: ParserPackage) => module.parser ?? module);
  if ("found" in peer) return { parser: peer.found };
  const problem = `@typescript-eslint/parser is needed, and ${peer.fault ?? "it is not installed"}.`;
  const install = peer.fault ? "Install a `typescript` that it supports." : installAdvice("@typescript-eslint/parser");
  return { advice: `${problem} ${install}` };
}
