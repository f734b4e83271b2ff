import { isWithin } from "../../project/paths.js";
import { shownPath } from "../run.js";
import type { TraceFinding } from "./findings.js";

/** These lines are for pasting into a shell, and their words come from a trace. */
const quoted = (word: string): string => (/^[\w@+./\\:-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** How to change a dependency so that the change outlasts the next install. */
export function patchAdvice({ file, package: dependency, verdict }: TraceFinding): string[] {
  if (!dependency) return [];
  const name = quoted(dependency.name);
  const isPnpm = /[/\\]\.pnpm[/\\]/.test(file);
  const keep = isPnpm ? "`pnpm patch-commit FOLDER`" : `\`npx patch-package ${name}\``;
  if (verdict === "fixed") return [`To keep the fix, run ${keep}.`];
  if (verdict !== "fixable") {
    return [`To patch it, limit the call by hand, and keep that with patch-package or \`pnpm patch ${name}\`.`];
  }
  if (isPnpm) {
    return [
      `To patch it, run \`pnpm patch ${name}\`, which prints a folder. Run this again with`,
      `\`--fix --runtime inline FOLDER\`, and then ${keep}.`,
    ];
  }
  const path = quoted(isWithin(process.cwd(), file) ? shownPath(file) : file);
  return [
    `To patch it, run this again with \`--fix --runtime inline ${path}\`,`,
    `and then ${keep}. With pnpm, use \`pnpm patch\`.`,
  ];
}
