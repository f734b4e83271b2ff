// The project's own imports that hide a part of what a call runs, so that it was judged without that part.
import { unwrap, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { allSteps } from "../syntax/traversal.js";
import { unresolvedIn, type UnresolvedImport } from "./meaning.js";
import { meaningsOf } from "./meanings-of.js";
import { summarised, type Summarised } from "./summarise.js";

export type { UnresolvedImport };

/** What a step calls, and the names that it hands over, as `save` in `rows.map(save)`. */
function mayRun(step: Node): Node[] {
  if (step.type === "TaggedTemplateExpression") return [step.tag];
  if (step.type !== "CallExpression" && step.type !== "NewExpression") return [];
  return [step.callee, ...step.arguments.filter((each) => /^(Identifier|MemberExpression)$/.test(unwrap(each).type))];
}

const unresolved: Summarised<UnresolvedImport[]> = summarised<UnresolvedImport[]>([], (code, source) => {
  // A class's methods count where they are called.
  if (code.type.startsWith("Class")) return [];
  const found = allSteps(code, source)
    .flatMap(mayRun)
    .flatMap((name) => [...meaningsOf(name, source).flatMap(unresolvedIn), ...unresolved.behind(name, source).flat()]);
  return [...new Map(found.map((each) => [`${each.file}\0${each.specifier}`, each])).values()];
});

/** Each once, in this file or in any that the call reaches. */
export const unresolvedImportsBehind = (call: Node, source: Source): UnresolvedImport[] => unresolved.of(call, source);
