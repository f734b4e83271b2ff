import { unresolvedImportsBehind, type UnresolvedImport } from "../analysis/summaries/unresolved-imports.js";
import type { Node } from "../analysis/syntax/expressions.js";
import { cached, type Source } from "../analysis/syntax/source.js";
import type { Rule } from "../eslint-plugin/report.js";
import { pathAliases, targetOf } from "../project/aliases.js";
import { workspacePackage } from "../project/workspaces.js";

const candidatesOf = cached(
  (rule: Rule, source: Source) => new Map(rule.candidates(source).map((it) => [it.call, it])),
);

/** One bare word that nothing in the project claims is far more often a package than an alias. */
function isUnlistedPackage({ specifier, file }: UnresolvedImport): boolean {
  if (!/^[a-z][\w.-]*$/.test(specifier) || workspacePackage(specifier, file)) return false;
  return !pathAliases(file).some((alias) => alias.alias !== "*" && targetOf(alias, specifier));
}

/** The imports without which a reported call was judged. Its tasks may be made elsewhere, as for a stored list. */
export function unresolvedAt(call: Node, rule: Rule, source: Source): UnresolvedImport[] {
  const load = candidatesOf(rule, source).get(call)?.load();
  const code = load?.kind === "unbounded" ? [call, load.producer.call] : [call];
  return code.flatMap((node) => unresolvedImportsBehind(node, source)).filter((it) => !isUnlistedPackage(it));
}
