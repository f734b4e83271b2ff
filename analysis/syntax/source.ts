import type { Code } from "../../project/parse/parse.js";
import type { Options } from "../../project/options.js";

/** By the question's number, and by subject. */
type Answers = (Map<unknown, unknown> | undefined)[];

let questionCount = 0;
const noAnswers = (): Answers => new Array(questionCount);

/** One file under analysis, with the answers worked out so far. */
export interface Source {
  readonly code: Code;
  /** Absolute. */
  readonly path: string;
  readonly options: Options;
  readonly isTypeScript: boolean;
  readonly answers: Answers;
  /** The answers that the tree alone gives, which all sources with this tree share. */
  readonly treeAnswers: Answers;
  /** How many more files a question may pass through from here. */
  readonly hopsLeft: number;
  /** Set where this is not the file being checked: what its answers rest on, to be checked before they are reused. */
  readonly premises?: Map<unknown, () => boolean>;
}

/** Deeper callees are library code in all but place, and reading on would parse a whole application for one site. */
const MAX_HOPS = 6;

const answersByTree = new WeakMap<object, Answers>();

export function createSource(
  code: Code,
  options: Options,
  filename: string,
  hopsLeft = MAX_HOPS,
  premises?: Source["premises"],
): Source {
  const isTypeScript = /\.[cm]?tsx?$/i.test(filename) || hasTypeScriptBlock(code.text, filename);
  const treeAnswers = answersByTree.get(code.ast) ?? noAnswers();
  answersByTree.set(code.ast, treeAnswers);
  return { code, path: filename, options, isTypeScript, answers: noAnswers(), treeAnswers, hopsLeft, premises };
}

function hasTypeScriptBlock(text: string, filename: string): boolean {
  return /\.(vue|svelte)$/i.test(filename) && /<script[^>]*\blang=["']?(ts|typescript)/.test(text);
}

type Question<Subject, Answer> = (subject: Subject, source: Source) => Answer;

/** Works each answer out once a file, which keeps the rule linear in the number of sites. */
export function cached<Subject, Answer>(ask: Question<Subject, Answer>): Question<Subject, Answer> {
  const question = questionCount++;
  return (subject, source) => answerFrom((source.answers[question] ??= new Map()), ask, subject, source);
}

/** Like `cached`, for a question that looks at no other file, option or type. It is answered once for each tree. */
export function syntactic<Subject, Answer>(ask: Question<Subject, Answer>): Question<Subject, Answer> {
  const question = questionCount++;
  return (subject, source) => answerFrom((source.treeAnswers[question] ??= new Map()), ask, subject, source);
}

function answerFrom<Subject, Answer>(
  answers: Map<unknown, unknown>,
  ask: Question<Subject, Answer>,
  subject: Subject,
  source: Source,
): Answer {
  let answer = answers.get(subject);
  if (answer === undefined && !answers.has(subject)) answers.set(subject, (answer = ask(subject, source)));
  return answer as Answer;
}

/** Far deeper than code that people write, and far shallower than the stack. */
const MAX_DEPTH = 250;
/** A larger cycle keeps its first answers: working them out again from each member would be quadratic. */
const MAX_CYCLE_ANSWERS = 2000;

/** The `lacks` of an answer that had all it asked for. Unlike `Infinity`, it is stored without an allocation. */
const COMPLETE = MAX_DEPTH;

interface Entry<Answer> {
  answer: Answer;
  /** The depth of the outermost unfinished question that this answer had to do without. */
  lacks: number;
}

interface Provisional {
  entry: Entry<unknown>;
  entries: Map<unknown, unknown>;
  subject: unknown;
}

// The questions now being asked, in any file.
let depth = 0;
let lacking = COMPLETE;
const provisional: Provisional[] = [];

/**
 * Like `cached`, for a question that follows definitions: a very deep chain gets `giveUp`'s answer, and a cycle
 * `inCycle`'s. Answers from inside a cycle last only until it is left, so that none depends on where it was entered.
 */
export function following<Subject, Answer>(
  giveUp: (subject: Subject) => Answer,
  ask: Question<Subject, Answer>,
  inCycle: (subject: Subject) => Answer = giveUp,
): Question<Subject, Answer> {
  const question = questionCount++;
  return (subject, source) => {
    const entries = (source.answers[question] ??= new Map()) as Map<Subject, Entry<Answer>>;
    const known = entries.get(subject);
    if (known) {
      if (known.lacks < lacking) lacking = known.lacks;
      return known.answer;
    }
    if (depth >= MAX_DEPTH) return giveUp(subject);

    const entry = { answer: inCycle(subject), lacks: depth };
    const outerLacking = lacking;
    const firstInside = provisional.length;
    entries.set(subject, entry);
    lacking = COMPLETE;
    depth++;
    try {
      entry.answer = ask(subject, source);
    } finally {
      depth--;
      entry.lacks = lacking < depth ? lacking : COMPLETE;
      lacking = Math.min(outerLacking, entry.lacks);
      if (entry.lacks === COMPLETE) leaveCycle(firstInside);
      else stayInCycle(firstInside, { entry, entries, subject });
    }
    return entry.answer;
  };
}

function stayInCycle(firstInside: number, finished: Provisional): void {
  for (let index = firstInside; index < provisional.length; index++) {
    provisional[index]!.entry.lacks = finished.entry.lacks;
  }
  provisional.push(finished);
}

function leaveCycle(firstInside: number): void {
  if (provisional.length === firstInside) return;
  const inside = provisional.splice(firstInside);
  for (const { entry, entries, subject } of inside) {
    if (inside.length > MAX_CYCLE_ANSWERS) entry.lacks = COMPLETE;
    else entries.delete(subject);
  }
}
