import { isDetached } from "../analysis/detached-code.js";
import type { Holding, Mapping } from "../analysis/fan-out/fan-out.js";
import { annotationOf } from "../analysis/reading/annotations.js";
import { declaredArity } from "../analysis/reading/checker.js";
import { definitionOf, functionOf } from "../analysis/reading/definitions.js";
import { isEmptyArray, pathOf, rootOf, unwrap, type Node } from "../analysis/reading/expressions.js";
import { cached, type Source } from "../analysis/reading/source.js";
import { allNodes } from "../analysis/reading/traversal.js";
import { isFunction, ownerOf } from "../analysis/reading/tree.js";
import {
  declaratorOf,
  isDeclaredIn,
  parametersOf,
  reassignmentsOf,
  variableOf,
} from "../analysis/reading/variables.js";
import type { Unbounded } from "../analysis/verdict.js";
import { continuesLine } from "./file-style.js";
import { moduleSystemOf } from "./module-system.js";
import type { Project } from "../../project/project-files.js";
import { writtenResultType } from "./result-type.js";
import { scriptBlockOf } from "./script-block.js";

/** Why the fix cannot be written, or not exactly. Only `arguments` and `narrowing` leave a suggestion. */
export type Blocker = "classic-script" | "outside-script" | "detached" | "types" | "narrowing" | "arguments" | "shape";

export function findBlocker(finding: Unbounded, project: Project, source: Source): Blocker | undefined {
  const { site, fanOut, producer } = finding;
  if (fanOut.kind !== "single" || site.call.arguments.length > 1) return "shape";
  const { holding } = fanOut;
  if (holding?.loop && (!holding.canMove || joinsLines(holding, source))) return "shape";
  if (!scriptBlockOf(site.call, source)) return "outside-script";
  if (moduleSystemOf(project, source) === "script" && source.options.runtime !== "inline") return "classic-script";
  if (isDetached(site.call, source)) return "detached";
  if (writtenResultType(finding, source) === "untranslatable") return "types";
  if (holding?.loop && source.isTypeScript && losesNarrowing(holding, source)) return "narrowing";
  return producer.kind === "array-from" && !canKeepArguments(producer, source) ? "arguments" : undefined;
}

/** A callback that may see a third argument gets a wrapper, which evaluates it again for each item. */
function canKeepArguments(mapping: Mapping, source: Source): boolean {
  const arity = arityOf(mapping, source);
  if (arity !== undefined && arity <= 2) return true;
  // TypeScript refuses a wrapper that passes more arguments than the function declares.
  if (arity === undefined && source.isTypeScript) return false;
  const variable = variableOf(mapping.callback, source);
  const isStable =
    pathOf(mapping.callback) !== undefined && (!variable || reassignmentsOf(variable, source).length === 0);
  return isStable || isFunction(unwrap(mapping.callback));
}

/** Whether removing the statements would let the next line continue the one before them. */
export function joinsLines({ declarator, loop }: Holding, source: Source): boolean {
  return [declarator.parent, loop].some((statement) => {
    const next = statement && source.code.getTokenAfter(statement);
    return !!next && continuesLine(next.range[0], source);
  });
}

/** How many arguments a callback can see. */
export function arityOf({ callback }: Mapping, source: Source): number | undefined {
  const fn = functionOf(callback, source);
  const declared = variableOf(definitionOf(callback, source), source)?.defs[0]?.node;
  const signature = fn ?? (declared?.type === "TSDeclareFunction" ? declared : annotationOf(callback, source));
  if (!signature || !("params" in signature) || signature.type.startsWith("TSTypeParameter"))
    return declaredArity(callback, source);
  const parameters = parametersOf(signature as Parameters<typeof parametersOf>[0]);
  const readsArguments =
    fn && allNodes(fn, source).some((node) => node.type === "Identifier" && node.name === "arguments");
  return readsArguments || parameters.some(({ type }) => type === "RestElement") ? Infinity : parameters.length;
}

/** In a callback, TypeScript forgets what it had worked out about properties and changing variables. */
function losesNarrowing(holding: Holding, source: Source): boolean {
  const loop = holding.loop!;
  const narrowed = narrowedPaths(ownerOf(loop), source);
  return allNodes(loop.body, source).some((node) => {
    const variable = variableOf(rootOf(node), source);
    if (!/^(Identifier|MemberExpression)$/.test(node.type) || (variable && isDeclaredIn(variable, loop))) return false;
    const isNarrowed = (narrowed.get(pathOf(node)) ?? Infinity) < loop.range[0];
    if (node.type === "MemberExpression" || !variable) return isNarrowed && node.type === "MemberExpression";
    const declarator = declaratorOf(variable);
    if (declarator === holding.declarator) return false;
    const evolves =
      declarator &&
      !declarator.id.typeAnnotation &&
      declarator.parent.parent.type !== "ForOfStatement" &&
      (!declarator.init || isEmptyArray(declarator.init));
    const changesLater = reassignmentsOf(variable, source).some(
      (write) => write.range[0] > loop.range[0] || ownerOf(write) !== ownerOf(loop),
    );
    return !!evolves || (isNarrowed && (changesLater || declarator?.parent.kind === "var"));
  });
}

/** Where a function first tests or assigns each path. */
const narrowedPaths = cached((owner: Node, source: Source): Map<string | undefined, number> => {
  const paths = new Map<string | undefined, number>();
  for (const node of allNodes(owner, source)) {
    const isAssertion = node.type === "CallExpression" && /assert|invariant/i.test(pathOf(node.callee) ?? "");
    const subject =
      "test" in node
        ? node.test
        : node.type === "SwitchStatement"
          ? node.discriminant
          : node.type === "AssignmentExpression"
            ? node.left
            : isAssertion
              ? node
              : undefined;
    for (const part of subject && !isFunction(subject) ? allNodes(subject, source) : []) {
      const path = pathOf(unwrap(part));
      if (path && !paths.has(path)) paths.set(path, part.range[0]);
    }
  }
  return paths;
});
