// Under a limit, an item is told to stop only once others have stopped. Until then it goes on taking work.
import { CLEAR_STOPS, SHUTDOWN_EVENTS, SHUTDOWN_FUNCTIONS } from "../guesses/hazards.js";
import { nameOf } from "../nesting/call-graph.js";
import { usesOfFunction } from "../syntax/definitions.js";
import { callTaking, lastName, stringValue, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { nodeAt } from "../syntax/traversal.js";
import { isFunction, ownerOf, type FunctionNode } from "../syntax/tree.js";
import { isPerTask } from "./aliasing.js";
import { callersOf } from "./callers.js";
import { EARLY } from "./effects/effect.js";
import type { Hazard } from "./hazard.js";
import { ITEM } from "./locations/location.js";
import type { Task } from "./task.js";

/**
 * `row.destroy()` and `ticket.close()` are requests like any other. So it takes two of three signs: the method says
 * "stop", the code runs at a shutdown, and the program holds the items, as opposed to having just fetched them.
 */
export function findStopping(site: Node, task: Task, source: Source): Hazard | undefined {
  const stop = task.effects.find(({ kind, location, phase }) => {
    if (kind !== "stop" || !isPerTask(location)) return false;
    const isClear = CLEAR_STOPS.test(String(location.path.at(-1))) && !!(phase & EARLY);
    const isHeld = location.root.id === ITEM.id ? !isJustFetched(task, source) : !location.isFetched;
    return isClear && isHeld ? true : (isClear || isHeld) && runsAtShutdown(site, source);
  });
  return stop && { reason: "stops-items", at: stop.at };
}

function isJustFetched({ list, code }: Task, source: Source): boolean {
  return list.some(({ root: { made, given } }) => {
    if (given || made?.[0] !== source.path) return false;
    let maker = nodeAt(made[1], source.code.ast, source);
    while (maker.parent?.range[0] === made[1]) maker = maker.parent;
    const isStarted = maker.type === "CallExpression" && /^all$|Limit$/.test(lastName(maker.callee));
    return maker.parent?.type === "AwaitExpression" && !isStarted && ownerOf(maker) === ownerOf(code);
  });
}

function runsAtShutdown(site: Node, source: Source): boolean {
  return callersOf(site, source).some(({ at }) => {
    const fn = ownerOf(at);
    return (
      isFunction(fn) && (SHUTDOWN_FUNCTIONS.test(nameOf(fn) || keyTextOf(fn, source)) || isShutdownHandler(fn, source))
    );
  });
}

/** `Symbol.asyncDispose` for the method `[Symbol.asyncDispose]() {}`. */
function keyTextOf({ parent }: FunctionNode, source: Source): string {
  return "key" in parent ? source.code.getText(parent.key as Node) : "";
}

/** `process.on("SIGTERM", fn)`, `app.addHook("onClose", fn)` and `onShutdown(fn)`. */
function isShutdownHandler(fn: FunctionNode, source: Source): boolean {
  return [fn, ...usesOfFunction(fn, source).references].some((use) => {
    const call = callTaking(use);
    if (!call) return false;
    const event = stringValue(call.arguments[0]) ?? lastName(call.arguments[0]!);
    return SHUTDOWN_EVENTS.test(event) || SHUTDOWN_FUNCTIONS.test(lastName(call.callee));
  });
}
