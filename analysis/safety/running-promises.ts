// A handler that is attached late turns the promise's rejection into a crash.
import type { TSESTree } from "@typescript-eslint/utils";
import { PROMISE_WRAPPERS } from "../guesses/hazards.js";
import { summarised } from "../summaries/summarise.js";
import { membersOf } from "../syntax/definitions.js";
import { keyName, lastName, type Node } from "../syntax/expressions.js";
import { locationOf } from "../syntax/location.js";
import { cached, type Source } from "../syntax/source.js";
import { allSteps, nodeAt } from "../syntax/traversal.js";
import { isNamedForPromises, runningItems } from "../work/running-items.js";
import { isPerTask, mayBeWithin } from "./aliasing.js";
import { kindOf } from "./effects/accessors.js";
import { changes, type Effect } from "./effects/effect.js";
import type { Hazard } from "./hazard.js";
import type { Task } from "./task.js";

export function findRunningItems({ items, isSeen }: Task, callback: Node, source: Source): Hazard | undefined {
  if (!items) return undefined;
  const soundsRunning = !isSeen && (isNamedForPromises(items) || PROMISE_WRAPPERS.test(lastName(callback)));
  const isRunning = soundsRunning || runningItems(items, source);
  return isRunning ? { reason: "already-running", at: locationOf(items, source) } : undefined;
}

export function findRunningPromise({ effects }: Task, source: Source): Hazard | undefined {
  const stores = effects.filter(changes);
  const wasThere = ({ kind, location }: Effect): boolean =>
    kind === "wait" &&
    isPerTask(location) &&
    !location.isFetched &&
    // What the tasks store themselves is no promise that ran before.
    !stores.some((store) => mayBeWithin(location, store.location)) &&
    !lazyGettersInSight(source.code.ast, source).has(String(location.path.at(-1)));
  const wait = effects.find(wasThere);
  return wait && { reason: "already-running", at: wait.at };
}

/** The getters that start their work when they are read, in this file and in the classes that it imports. */
const lazyGettersInSight = cached((program: TSESTree.Program, source: Source): Set<string> => {
  const written = Array.from(source.code.text.matchAll(/\bget\s+[#\w$]+\s*\(/g), ({ index }) =>
    nodeAt(index, program, source),
  );
  const classNames = program.body
    .filter(({ type }) => type === "ImportDeclaration" || type === "VariableDeclaration")
    .flatMap((statement) => source.code.getDeclaredVariables(statement))
    .filter(({ name }) => /^[A-Z][a-z]/.test(name));
  const imported = classNames.flatMap(({ identifiers: [name] }) => lazyGetters.behind(name!, source).flat());
  return new Set([...namesOfLazy(written, source), ...imported]);
});

const lazyGetters = summarised<string[]>([], (definition, source) => namesOfLazy(membersOf(definition), source));

function namesOfLazy(members: Node[], source: Source): string[] {
  const startsWork = (step: Node): boolean => /^(Call|New|Import)Expression$/.test(step.type);
  return members.flatMap((member) =>
    kindOf(member) === "get" && allSteps(member, source).some(startsWork) ? (keyName(member) ?? []) : [],
  );
}
