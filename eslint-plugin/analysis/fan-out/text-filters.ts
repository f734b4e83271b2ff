// Searches of a file's text that stand in for parsing it. They decide the speed of a run, so each asks for as much as
// the code that it lets through is sure to have.

export const NAMES_LIBRARY =
  /["'](?:npm:)?(?:bluebird|q|when|rsvp|p-(?:map|filter|all|props|settle|times|every|one|locate))["']|\bp(?:Map|Filter|All|Props|Settle|Times)\(/;

export const NAMES_LIMITER =
  /["'](?:npm:)?(?:headgate|p-limit|p-queue|promise-limit|throat|bottleneck)\b|(?:map|[eE]ach|Of|Settled|Values|stream|filter|concat)Limit\b|\b(?:createLimiter|pLimit|PQueue)\b|(?:[lL]imit(?:er)?|[qQ]ueue\.add)\(\s*(?:async\b|\(\)|function\b)/;

/** Names under which projects keep their own `Promise.all`. Under any other, its result has to be waited for. */
export const WAITING_NAMES =
  /^(?:all|props)$|^(?:all[A-Z]|a?wait|gather)|All$|[Ss]ettle|[Pp]romise|[Pp]arallel|[Cc]oncurrent/;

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

/** How far a search looks into the arguments of one call. */
const REACH = 2000;

/** The text from `start` to the parenthesis that closes the call, going by the brackets alone. */
function argumentsAt(start: number, text: string): string {
  const end = Math.min(text.length, start + REACH);
  let position = start;
  for (let depth = 1; position < end && depth > 0; position++) {
    if (text[position] === "(") depth++;
    else if (text[position] === ")") depth--;
  }
  return text.slice(start, position);
}

/** The call that some code is directly inside, or the variable that it is given to. */
function receiverBefore(position: number, text: string): { call?: string; variable?: string } {
  const start = Math.max(0, position - REACH / 4);
  let depth = 0;
  for (let at = position - 1; at > start; at--) {
    const character = text[at]!;
    if (character === ")" || character === "}") depth++;
    else if (depth > 0) depth -= character === "(" || character === "{" ? 1 : 0;
    else if (character === "(") return { call: text.slice(Math.max(0, at - 80), at) };
    else if (character === "=")
      return { variable: /([\w$]+)(?::[^=\n]*)?\s*$/.exec(text.slice(Math.max(0, at - 80), at))?.[1] };
    else if (character === "{" || character === ";" || character === ">") break;
  }
  return {};
}

const BUILT_IN = /^(?:Object|JSON|Math|Array|console|React)\.|^(?:Set|Map|expect|use[A-Z]\w*)$|\.(?:push|concat)$/;

/** Whether the text before a parenthesis ends in a call that may wait for what it is given. */
function mayWait(head: string): boolean {
  const [, keyword, callee] = /(await|return|yield|=>)?\s*(?<![\w$.])([\w$.]+)(?:<.*>)?$/.exec(head) ?? [];
  if (!callee || BUILT_IN.test(callee)) return false;
  return !!keyword || WAITING_NAMES.test(callee.slice(callee.lastIndexOf(".") + 1));
}

/** A mapping that may call something for each item, or a push of a call's result. */
const STARTS = /(?:\.(?:map|flatMap|mapValues)|Array\.from)\(|\.push\(\s*(?:[\w$.]+\(|\(async|new Promise)/g;

function callsWrapper(text: string): boolean {
  const lists = new Set<string>();
  for (const { 0: start, index } of text.matchAll(STARTS)) {
    const isPush = start.startsWith(".push");
    const pushedTo = isPush ? /[\w$]+$/.exec(text.slice(Math.max(0, index - 40), index))?.[0] : undefined;
    const { call, variable = pushedTo } = isPush ? {} : receiverBefore(index, text);
    if (!variable && !(call && mayWait(call))) continue;
    const callback = isPush ? "" : argumentsAt(index + start.length, text);
    if (!isPush && !/[\w$>]\(|\basync\b|^\s*[\w$.]+\s*\)$/.test(callback)) continue;
    if (!variable) return true;
    lists.add(variable);
  }
  if (lists.size === 0) return false;
  for (const { 1: name, index } of text.matchAll(/[(,[]\s*(?:\.\.\.)?([\w$]+)\s*(?=[,)\]])/g)) {
    const call = lists.has(name!) ? receiverBefore(index + 1, text).call : undefined;
    if (call && mayWait(call)) return true;
  }
  return false;
}

/** `forEach`, or a mapping at the start of a statement. */
const ITERATES = /(?:\.(forEach|map)|Array\.from)\(/g;
const STARTS_WORK =
  /\b(?:async|fetch|import|Promise|void)\b|\.(?:then|catch|finally)\(|\b(?:fs\w*|https?|cp|child_?[pP]rocess)\.\w+(?<!Sync)\(|\b(?:(?:read|write|append|copy)File|exec|execFile|spawn|fork|unlink|stat|readdir|rm|create(?:Read|Write)Stream)\(/;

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

/** Whether nothing takes the result of the call at a position: no call, no `return`, no variable that is read. */
function mayBeDropped(position: number, text: string): boolean {
  const { call, variable } = receiverBefore(position, text);
  if (call !== undefined) return false;
  if (variable) return text.indexOf(variable, position) < 0;
  return !/(?:\breturn\b|=>|[:?{[]|\.\.\.)[^;{}\n]*(?:\n\s*\??\.[^\n]*)*\s*$/.test(
    text.slice(Math.max(0, position - 200), position).replace(/^[^]*(?:\) \{|=> \{|else \{|try \{)/, ""),
  );
}

/** What the file declares as asynchronous, and what it imports from its own project. */
function namesThatMayBeAsync(text: string): Set<string> {
  const names = new Set<string>();
  const declared =
    /\basync (?:function )?(#?[\w$]+)|([\w$]+) ?[=:] async\b|([\w$]+)(?: = )?\([^()]*\)(?:: Promise<| (?:=> )?\{?\s*(?:return )?(?:new Promise|fetch\())/g;
  if (/async|Promise|fetch/.test(text))
    for (const match of text.matchAll(declared)) names.add(match[1] ?? match[2] ?? match[3]!);
  if (names.size > 0) names.add("this");
  const imported = /\b(?:import|const|let|var) ([^=;"'()]{1,400})(?:from|= require\() ?["'][.#~@$]/g;
  for (const [, bindings] of text.matchAll(imported))
    for (const name of bindings!.match(/[\w$]+/g) ?? []) names.add(name);
  return names;
}
