// Some hazards lie in the code around a site, and in that around the calls which lead to it.
import { filesThatMayImport } from "../../project/importer-index.js";
import { nameOf } from "../nesting/call-graph.js";
import { isRunInPlace, isRunLater } from "../nesting/callbacks.js";
import { addressOf, defined, nodeOf, type Meaning, type NodeAddress } from "../summaries/meaning.js";
import { meaningsOf } from "../summaries/meanings-of.js";
import { valuesOfModules } from "../summaries/modules.js";
import { linkFile, mentions, summaryIn } from "../summaries/other-files.js";
import { usesOfFunction } from "../syntax/definitions.js";
import { callOf, callTaking, lastName, PROMISE_HANDLERS, type Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { nodeAt, ownSteps } from "../syntax/traversal.js";
import { isFunction, isPause, ownerOf, type FunctionNode } from "../syntax/tree.js";
import { isListedTask } from "./effects/listed-tasks.js";

/** A place from which control reaches a site. */
export interface Caller {
  /** The site, a call, or a function where it is handed on. */
  at: Node;
  /** The functions on the way, from the site's own outwards. */
  through: FunctionNode[];
  /** Nothing pauses between this place and the site. */
  isAtOnce: boolean;
}

const MAX_CALLERS = 40;
const MAX_OTHER_FILES = 20;

/** The site itself and its callers in the file, nearest first. */
export const callersOf = cached((site: Node, source: Source): Caller[] => {
  const callers: Caller[] = [{ at: site, through: [], isAtOnce: true }];
  const entered = new Set<Node>();
  // Grows as it is read.
  for (const caller of callers) {
    const fn = ownerOf(caller.at);
    if (!isFunction(fn) || entered.has(fn)) continue;
    entered.add(fn);
    const isAtOnce = !!enteredAtOnce(caller, source);
    for (const start of startsOf(fn, source).slice(0, MAX_CALLERS - callers.length))
      callers.push({ at: start, through: [...caller.through, fn], isAtOnce });
  }
  return callers;
});

/** The function around a caller, if a call of it reaches the site without a pause. */
export function enteredAtOnce({ at, isAtOnce }: Caller, source: Source): FunctionNode | undefined {
  const fn = ownerOf(at);
  return isAtOnce && isFunction(fn) && firstPauseIn(fn, source) > at.range[0] && !isPromiseHandler(at) ? fn : undefined;
}

const firstPauseIn = cached((fn: Node, source: Source): number =>
  ownSteps(fn, source).reduce((first, step) => (isPause(step) ? Math.min(first, step.range[1]) : first), Infinity),
);

function isPromiseHandler(at: Node): boolean {
  const taker = at.type === "CallExpression" ? undefined : callTaking(at);
  return !!taker && PROMISE_HANDLERS.has(lastName(taker.callee));
}

const startsOf = cached((fn: FunctionNode, source: Source): Node[] => {
  const isRunHere = isRunInPlace(fn) || isListedTask(fn, source);
  const mentioned = usesOfFunction(fn, source).references.flatMap((use) => startAt(use) ?? []);
  return isRunHere ? [callOf(fn) ?? fn, ...mentioned] : mentioned;
});

function startAt(use: Node): Node | undefined {
  return callOf(use) ?? (callTaking(use) && !isRunLater(use) ? use : undefined);
}

/**
 * Puts a question to the places in other files that run a function. Only files whose text has the `hint` are parsed.
 * What `find` returns must be plain data.
 */
export function searchOfOtherCallers<Found>(
  hint: string,
  find: (start: Node, source: Source) => Found | undefined,
): (fn: FunctionNode, source: Source) => Found | undefined {
  const findAt = (address: NodeAddress, source: Source): Found | undefined => {
    const start = nodeOf(address, source);
    return start && find(start, source);
  };
  return cached((fn: FunctionNode, source: Source) => {
    const name = nameOf(fn);
    if (!name || usesOfFunction(fn, source).isPrivate) return undefined;
    const target = addressOf(fn, source);
    const files = filesThatMayImport(source.path, name).filter(
      (file) => file !== source.path && mentions(file, hint, source) && mentions(file, name, source),
    );
    for (const file of files.slice(0, MAX_OTHER_FILES)) {
      const starts = linkFile(file, `starts ${target.file} ${target.id}`, source, (its) => startsIn(its, name, target));
      for (const start of starts) {
        const found = start.kind === "definition" && summaryIn(start, findAt, undefined, source);
        if (found) return found;
      }
    }
    return undefined;
  });
}

function startsIn(source: Source, name: string, target: NodeAddress): Meaning[] {
  const { text, ast } = source.code;
  const isTarget = (meaning: Meaning): boolean =>
    meaning.kind === "definition" && meaning.file === target.file && meaning.id === target.id;
  const starts: Meaning[] = [];
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const word = nodeAt(at, ast, source);
    if (word.type !== "Identifier" || word.name !== name) continue;
    const use = word.parent.type === "MemberExpression" && word.parent.property === word ? word.parent : word;
    const start = startAt(use);
    if (start && valuesOfModules(meaningsOf(use, source), source).some(isTarget))
      starts.push(...defined(start, source));
  }
  return starts;
}
