import type { Spawner } from "../analysis/nesting.js";
import { callOf, lastName, memberOn, type Node } from "../analysis/reading/expressions.js";
import type { Source } from "../analysis/reading/source.js";
import { ownerOf, statementOf } from "../analysis/reading/tree.js";
import { declaratorOf, readsOf, variableOf, type Variable } from "../analysis/reading/variables.js";
import type { Binding, Importer } from "./add-import.js";
import type { Edit } from "./draft.js";
import { headerOf } from "./file-header.js";
import { freeName, isTaken } from "./free-name.js";
import { moduleSystemOf } from "./module-system.js";
import type { Project } from "./project-files.js";
import { isReadyAt, runtimeImportsOf } from "./runtime-imports.js";
import type { ScriptBlock } from "./script-block.js";
import { insertAfter, insertBefore, startWithComments } from "./statements.js";

/** A limiter call that already runs on a budget. */
export interface BudgetedCall extends Spawner {
  budget: Variable;
}

/** The calls that an earlier pass of the fix, or the author, gave a budget. */
export function budgetedCalls(project: Project, source: Source): BudgetedCall[] {
  const locals = runtimeImportsOf(project, source).flatMap(({ named, namespace }) => [
    named.get("createBudget"),
    namespace,
  ]);
  const makers = locals.flatMap((local) => {
    const variable = local && variableOf(local, source);
    return variable ? readsOf(variable, source) : [];
  });
  return makers.flatMap((maker) => {
    const member = memberOn(maker);
    const declarator = callOf(member && lastName(member) === "createBudget" ? member : maker)?.parent;
    const budget = declarator?.type === "VariableDeclarator" ? variableOf(declarator.id, source) : undefined;
    return (budget ? readsOf(budget, source) : []).flatMap(({ parent: call }): BudgetedCall[] =>
      call?.type === "CallExpression" && call.arguments[2] ? [{ call, task: call.arguments[2], budget: budget! }] : [],
    );
  });
}

export interface Budget {
  name: string;
  /** Writes the declaration, where the file does not have it yet. */
  declare?: (binding: Binding) => Edit;
}

const SHARED_NAME = "sharedBudget";

function declaration(name: string, { names }: Binding, keyword: string, source: Source): string {
  return `${keyword} ${name} = ${names.get("createBudget")}(${source.options.concurrency})`;
}

/** The one budget of a block for fan-outs that reach one another through calls. */
export function sharedBudget(
  block: ScriptBlock,
  sites: Node[],
  existing: BudgetedCall[],
  importer: Importer,
  project: Project,
  source: Source,
): Budget {
  const reusable = [...new Set(existing.map(({ budget }) => budget))].find((budget) => {
    const statement = declaratorOf(budget)?.parent;
    const isTopLevel = statement && budget.name.startsWith(SHARED_NAME) && block.statements.includes(statement);
    return (
      isTopLevel &&
      importer.isVisible(budget.identifiers[0]!) &&
      sites.every((site) => isReadyAt(statement, site, source))
    );
  });
  if (reusable) return { name: reusable.name };
  const name = importer.freeName(SHARED_NAME);
  const declare = (binding: Binding): Edit => {
    const code = declaration(name, binding, moduleSystemOf(project, source) === "script" ? "var" : "const", source);
    const { first, position, imports } = headerOf(block, source);
    const { statement } = binding;
    const isBelowImports =
      statement &&
      statement.type !== "ImportDeclaration" &&
      block.statements.includes(statement) &&
      !imports.includes(statement);
    const previous = isBelowImports ? statement : imports.at(-1);
    return previous ? insertAfter(previous, code, source, true) : insertBefore(position, first, code, source, true);
  };
  return { name, declare };
}

/**
 * A budget just above the outermost of some sites that are written inside one another, so that each run has its own.
 * Undefined where no statement can stand there.
 */
export function localBudget(
  outermost: Node,
  sites: Node[],
  used: Map<Node, Set<string>>,
  source: Source,
): Budget | undefined {
  const statement = statementOf(outermost);
  const block = statement.parent!;
  if (block.type !== "BlockStatement" || ownerOf(statement) !== ownerOf(outermost)) return undefined;
  const inBlock = used.get(block) ?? new Set<string>();
  used.set(block, inBlock);
  const name = freeName(
    "budget",
    (candidate) => isTaken(candidate, sites, source) || inBlock.has(candidate),
    inBlock.size + 1,
  );
  inBlock.add(name);
  return {
    name,
    declare: (binding) =>
      insertBefore(
        startWithComments(statement, source),
        statement,
        declaration(name, binding, "const", source),
        source,
      ),
  };
}
