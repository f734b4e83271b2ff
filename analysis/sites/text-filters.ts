// Searches of a file's text that stand in for parsing it. They decide the speed of a run, so each asks for as much as
// the code that it lets through is sure to have.

import { argumentsAt, takerAt, textBefore } from "./text-around.js";

export const NAMES_LIBRARY =
  /["'](?:npm:)?(?:bluebird|q|when|rsvp|p-(?:map|filter|all|props|settle|times|every|one|locate))["']|\bp(?:Map|Filter|All|Props|Settle|Times)\(/;

export const NAMES_LIMITER =
  /["'](?:npm:)?(?:headgate|p-limit|p-queue|promise-limit|throat|bottleneck)\b|(?:map|[eE]ach|Of|Settled|Values|stream|filter|concat)Limit\b|\b(?:createLimiter|pLimit|PQueue)\b|(?:[lL]imit(?:er)?|[qQ]ueue\.add)\(\s*(?:async\b|\(\)|function\b)/;

export function mayHoldSite(text: string): boolean {
  if (NAMES_LIBRARY.test(text) || NAMES_LIMITER.test(text)) return true;
  return (text.includes("Promise") && callsAll(text)) || callsWrapper(text);
}

/** Whether `all` is given anything but a literal with a fixed number of elements. */
function callsAll(text: string): boolean {
  for (const { 0: name, 1: literal, index } of text.matchAll(/(?:\.\s*|\[["'`])all(?:Settled)?\b(\(\s*\[)?/g)) {
    const list = literal ? argumentsAt(index + name.length, text) : "";
    if (list.includes("...") || !/\],?\s*\)$/.test(list)) return true;
  }
  return false;
}

/** Names under which projects keep their own `Promise.all`. */
const WAITING_NAMES = /(?:^|\.)(?:all|props$|a?wait|gather)|All$|[Ss]ettle|[Pp]romise|[Pp]arallel|[Cc]oncurrent/;
const BUILT_IN =
  /^(?:Object|JSON|Math|Array|console|React)\.|^(?:return|Set|Map|expect|use[A-Z]\w*)$|\.(?:push|concat)$/;

/** Whether the text before a parenthesis ends in a call that may wait for what it is given. */
function mayWait(head: string | undefined, isGivenPromises: boolean): boolean {
  const [, keyword, callee] = /(await|return|yield|=>)?\s*(?<![\w$.])([\w$.]+)(?:<.*>)?$/.exec(head ?? "") ?? [];
  return !!callee && !BUILT_IN.test(callee) && (isGivenPromises || !!keyword || WAITING_NAMES.test(callee));
}

const MAPS = /(?:\.(?:map|flatMap|mapValues)|Array\.from)\(/g;
const PUSHES = /\.push\(\s*(?:[\w$.]+[()]|\(async|new Promise)/g;
const CALLS_SOMETHING = /[\w$>]\(|\basync\b|^\s*[\w$.]+\s*\)$/;

export function callsWrapper(text: string): boolean {
  const lists = new Set<string | undefined>();
  for (const { index } of text.matchAll(PUSHES)) lists.add(/[\w$]+$/.exec(textBefore(index, text))?.[0]);
  for (const { 0: start, index } of text.matchAll(MAPS)) {
    const { call, variable } = takerAt(index, text);
    const callback = call || variable ? argumentsAt(index + start.length, text) : "";
    if (!CALLS_SOMETHING.test(callback)) continue;
    if (variable) lists.add(variable);
    else if (mayWait(call, /\basync\b|\bfetch\(|\.then\(/.test(callback))) return true;
  }
  if (lists.size === 0) return false;
  for (const { 1: name, index } of text.matchAll(/[(,[]\s*(?:\.\.\.)?([\w$]+)(?=\s*[,)\]])/g)) {
    if (lists.has(name) && mayWait(takerAt(index + 1, text).call, /promises$/i.test(name!))) return true;
  }
  return false;
}

/** A variable that is not read within this many characters may never be. */
const FAR = 20_000;

const ITERATES = /(?:\.(forEach|map)|Array\.from)\(/g;
const STARTS_WORK =
  /\b(?:async|fetch|import|Promise|void|axios|got|ky|execa|request|superagent)\b|\.(?:then|catch|finally)\(|\b(?:fs\w*|https?|cp|child_?[pP]rocess)\.\w+(?<!Sync)\(|\b(?:(?:read|write|append|copy)File|exec|execFile|spawn|fork|unlink|stat|readdir|rm|create(?:Read|Write)Stream)\(/;

export function mayHoldFloating(text: string): boolean {
  let named: Set<string> | undefined;
  for (const { 0: start, 1: method, index } of text.matchAll(ITERATES)) {
    if (method !== "forEach" && !mayBeDropped(index, text)) continue;
    const callback = argumentsAt(index + start.length, text);
    if (STARTS_WORK.test(callback)) return true;
    named ??= namesThatMayBeAsync(text);
    for (const [, root, last] of callback.matchAll(
      /(?:^|=>|[;{}\n)]|&&|return)\s*([\w$]+)(?:[\w$.#?]*\.(#?[\w$]+))?(?=\(|\)$)/g,
    )) {
      if (named.has(root!) || named.has(last ?? "") || (root === "this" && named.has("this"))) return true;
    }
  }
  return false;
}

function mayBeDropped(position: number, text: string): boolean {
  const { variable, isDropped = false } = takerAt(position, text);
  return variable ? !text.slice(position, position + FAR).includes(variable) : isDropped;
}

/** What the file declares as asynchronous, and what it imports from its own project. */
function namesThatMayBeAsync(text: string): Set<string> {
  const names = new Set<string>();
  const declared =
    /\basync (?:function )?(#?[\w$]+)|\b([\w$]+) ?[=:] (?:async\b|(?:util\.)?promisify)|\b([\w$]+)(?: = )?\([^()]{0,200}\)(?:: Promise<| (?:=> )?\{?\s*(?:return )?(?:new Promise|fetch\())/g;
  if (/async|[Pp]romis|fetch/.test(text))
    for (const match of text.matchAll(declared)) names.add(match[1] ?? match[2] ?? match[3]!);
  if (names.size > 0) names.add("this");
  const imported =
    /\b(?:import|const|let|var) ([^=;"'()]{1,400})(?:from|= require\() ?["'](?:[.#~@$]|(?:node:)?(?:fs|child_process)|\w+\/)/g;
  for (const [, bindings] of text.matchAll(imported))
    for (const name of bindings!.match(/[\w$]+/g) ?? []) names.add(name);
  return names;
}
