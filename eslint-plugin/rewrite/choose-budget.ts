import { findNesting, type Spawner } from "../analysis/nesting.js";
import { callOf, lastName, memberOn, type Node } from "../analysis/reading/expressions.js";
import type { Source } from "../analysis/reading/source.js";
import { ancestorsOf, contains, ownerOf, statementOf } from "../analysis/reading/tree.js";
import { declaratorOf, lookUp, readsOf, variableOf, type Variable } from "../analysis/reading/variables.js";
import type { Binding, Importer } from "./add-import.js";
import type { Edit } from "./draft.js";
import { headerOf } from "./file-header.js";
import type { Member } from "./fix-groups.js";
import { freeName, isTaken } from "./free-name.js";
import { moduleSystemOf } from "./module-system.js";
import type { Project } from "../../project/project-files.js";
import { isReadyAt, runtimeImportsOf } from "./runtime-imports.js";

import { insertAfter, insertBefore, startWithComments } from "./statements.js";

/** Gives the function that picks a budget for the nested members of a group. `members` is all that will be fixed. */
export function budgetChooser(
  members: Member[],
  importer: Importer,
  project: Project,
  source: Source,
): (group: Member[]) => [Member, Budget][] {
  const existing = budgetedCalls(project, source);
  const existingByCall = new Map(existing.map((each) => [each.call, each]));
  const nesting = findNesting([...members, ...existing], source);
  const localNames = new Map<Node, Set<string>>();
  let shared: Budget | undefined;
  return (group) => {
    const nested = group.filter((member) => nesting.has(member));
    const outermost = nested.at(-1);
    if (!outermost) return [];
    const sites = nested.map(({ call }) => call);
    const isSelfContained = nested.every(
      (member) =>
        nesting.get(member) === "written-inside" && (member === outermost || contains(outermost.task, member.call)),
    );
    const own =
      isSelfContained &&
      (inheritedBudget(sites, existingByCall, source) ?? localBudget(outermost.place, sites, localNames, source));
    const budget = own || (shared ??= sharedBudget(existing, importer, project, source));
    return nested.map((member) => [member, budget]);
  };
}

/** The budget of the limiter call that the sites are written in. */
function inheritedBudget(sites: Node[], existing: Map<Node, BudgetedCall>, source: Source): Budget | undefined {
  const around = ancestorsOf(sites.at(-1)!).find((above) => existing.has(above));
  const budget = around && existing.get(around)!.budget;
  return budget && sites.every((site) => lookUp(budget.name, site, source) === budget)
    ? { name: budget.name }
    : undefined;
}

/** A limiter call that already runs on a budget. */
interface BudgetedCall extends Spawner {
  budget: Variable;
}

/** The calls that an earlier pass of the fix, or the author, gave a budget. */
function budgetedCalls(project: Project, source: Source): BudgetedCall[] {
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
function sharedBudget(existing: BudgetedCall[], importer: Importer, project: Project, source: Source): Budget {
  const { block, sites } = importer;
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
function localBudget(outermost: Node, sites: Node[], used: Map<Node, Set<string>>, source: Source): Budget | undefined {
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
