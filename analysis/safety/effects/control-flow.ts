// Goes through code in the order in which it runs, and keeps track of whether it may have paused.
import type { TSESTree } from "@typescript-eslint/utils";
import { isWrapper, type Node } from "../../syntax/expressions.js";
import { isFunction } from "../../syntax/tree.js";
import { valueOf } from "../locations/binding.js";
import { recordCallback } from "./callbacks.js";
import { recordCall, recordTag } from "./calls.js";
import { recordAssignment, recordPeakTest, recordRemoval, recordUpdate } from "./changes.js";
import { LATE, NEVER } from "./effect.js";
import { isListedTask } from "./listed-tasks.js";
import { recordLoop } from "./loops.js";
import { recordEntries, recordOperation, recordPattern, recordRead } from "./reads.js";
import type { Recording } from "./recording.js";
import { recordIo } from "./ticks.js";
import { recordComparison, recordReturn, recordWait } from "./waits.js";

/** Counts across the functions on the way, since they share one stack. */
const MAX_NESTING = 700;
let nesting = 0;

export function record(node: Node | null | undefined, recording: Recording): void {
  if (!node || recording.phase === NEVER || nesting >= MAX_NESTING) return;
  nesting++;
  try {
    recordNode(node, recording);
  } finally {
    nesting--;
  }
}

function recordNode(node: Node, recording: Recording): void {
  switch (node.type) {
    case "Identifier":
    case "MemberExpression":
      return recordRead(node, recording);
    case "ArrowFunctionExpression":
      if (isListedTask(node, recording.source)) recordCallback(node, { values: [] }, recording.phase, recording);
      return;
    case "CallExpression":
    case "NewExpression":
      return recordCall(node, recording);
    case "TaggedTemplateExpression":
      recordChildren(node, recording);
      return recordTag(node, recording);
    case "AssignmentExpression":
      return recordAssignment(node, recording);
    case "UpdateExpression":
      return recordUpdate(node, recording);
    case "UnaryExpression":
      return node.operator === "delete" ? recordRemoval(node, recording) : record(node.argument, recording);
    case "AwaitExpression":
    case "YieldExpression":
      record(node.argument, recording);
      if (node.argument) recordWait(node.argument, node, recording);
      if (node.argument) recordIo(node.argument, recording);
      return recording.pause();
    case "VariableDeclarator":
      record(node.init, recording);
      return node.init ? recordPattern(node.id, valueOf(node.init), recording) : undefined;
    case "Property":
      if (node.computed) record(node.key, recording);
      return record(node.value, recording);
    case "SpreadElement":
      record(node.argument, recording);
      return recordEntries(node.argument, node, recording);
    case "BinaryExpression":
    case "TemplateLiteral":
      recordChildren(node, recording);
      recordOperation(node, recording);
      return node.type === "BinaryExpression" ? recordComparison(node, recording) : undefined;
    case "IfStatement":
    case "ConditionalExpression":
      if (node.type === "IfStatement" && recordPeakTest(node, recording)) return;
      record(node.test, recording);
      return recordBranches([node.consequent, node.alternate], recording);
    case "LogicalExpression":
      record(node.left, recording);
      return recordBranches([node.right, null], recording);
    case "SwitchStatement":
      return recordSwitch(node, recording);
    case "LabeledStatement":
      record(node.body, recording);
      recording.phase |= recording.exits.jumped;
      return;
    case "ForStatement":
    case "ForOfStatement":
    case "ForInStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return recordLoop(node, recording);
    case "TryStatement":
      return recordTry(node, recording);
    case "ReturnStatement":
      record(node.argument, recording);
      if (node.argument) recordReturn(node.argument, recording);
      return leave("returned", recording);
    case "ThrowStatement":
      record(node.argument, recording);
      if (recording.catches === 0) recording.flag("throws-at-once", node);
      return leave("thrown", recording);
    case "BreakStatement":
    case "ContinueStatement":
      return leave("jumped", recording);
    default:
      if (isWrapper(node)) record(node.expression, recording);
      else if (!isFunction(node) && !/^(TS|Class|Meta)/.test(node.type)) recordChildren(node, recording);
  }
}

function recordChildren(node: Node, recording: Recording): void {
  for (const key of recording.source.code.visitorKeys[node.type] ?? []) {
    const child = (node as unknown as Record<string, Node | Node[] | undefined>)[key];
    if (Array.isArray(child)) for (const each of child) record(each, recording);
    else record(child, recording);
  }
}

function leave(exit: keyof Recording["exits"], recording: Recording): void {
  recording.exits[exit] |= recording.phase;
  recording.phase = NEVER;
}

/** One of the branches runs. `null` is a branch that does nothing. */
export function recordBranches(branches: (Node | null)[], recording: Recording): void {
  const before = recording.phase;
  let after = NEVER;
  recording.branches++;
  for (const branch of branches) {
    recording.phase = before;
    record(branch, recording);
    after |= recording.phase;
  }
  recording.branches--;
  recording.phase = after;
}

function recordSwitch({ discriminant, cases }: TSESTree.SwitchStatement, recording: Recording): void {
  record(discriminant, recording);
  const { phase, exits } = recording;
  const { jumped } = exits;
  exits.jumped = NEVER;
  recording.branches++;
  for (const each of cases) {
    recording.phase |= phase;
    recordChildren(each, recording);
  }
  recording.branches--;
  recording.phase |= exits.jumped | (cases.some(({ test }) => !test) ? NEVER : phase);
  exits.jumped |= jumped;
}

function recordTry({ block, handler, finalizer }: TSESTree.TryStatement, recording: Recording): void {
  const { phase, pauses, exits } = recording;
  const outer = { ...exits };
  Object.assign(exits, { thrown: NEVER, returned: NEVER, jumped: NEVER });
  if (handler) recording.catches++;
  record(block, recording);
  if (handler) recording.catches--;
  // Where the block pauses, an error that no `throw` shows is taken to be the rejection of what it waited for.
  const failed = exits.thrown | (recording.pauses > pauses ? LATE : phase);
  let after = recording.phase;
  if (handler) {
    exits.thrown = NEVER;
    recording.phase = failed;
    recordBranches([handler.body], recording);
    after |= recording.phase;
  }
  if (finalizer) {
    const paused = recording.pauses;
    recording.phase = after | exits.thrown | exits.returned | exits.jumped | (handler ? NEVER : failed);
    record(finalizer, recording);
    if (after !== NEVER && recording.pauses > paused) after = recording.phase;
  }
  recording.phase = after;
  for (const exit of ["thrown", "returned", "jumped"] as const) exits[exit] |= outer[exit];
}
