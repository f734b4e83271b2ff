import type { TSESLint } from "@typescript-eslint/utils";
import type { Options } from "../../options.js";

/** One file under analysis, with the answers worked out so far. */
export interface Source {
  readonly code: Readonly<TSESLint.SourceCode>;
  /** Absolute. */
  readonly path: string;
  readonly options: Options;
  readonly isTypeScript: boolean;
  readonly answers: Map<unknown, Map<unknown, unknown>>;
  depth: number;
}

export function createSource(code: Readonly<TSESLint.SourceCode>, options: Options, filename: string): Source {
  const isTypeScript = /\.[cm]?tsx?$/i.test(filename) || hasTypeScriptBlock(code.text, filename);
  return { code, path: filename, options, isTypeScript, answers: new Map(), depth: 0 };
}

function hasTypeScriptBlock(text: string, filename: string): boolean {
  return /\.(vue|svelte)$/i.test(filename) && /<script[^>]*\blang=["']?(ts|typescript)/.test(text);
}

type Question<Subject, Answer> = (subject: Subject, source: Source) => Answer;

/** Works each answer out once a file, which keeps the rule linear in the number of sites. */
export function cached<Subject, Answer>(ask: Question<Subject, Answer>): Question<Subject, Answer> {
  return (subject, source) => {
    const answers = answersTo<Subject, Answer>(ask, source);
    if (!answers.has(subject)) answers.set(subject, ask(subject, source));
    return answers.get(subject) as Answer;
  };
}

/** Far deeper than code that people write, and far shallower than the stack. */
const MAX_DEPTH = 200;

/** Like `cached`, for a question that follows definitions: a cycle or a very deep chain gets `giveUp`'s answer. */
export function following<Subject, Answer>(
  giveUp: (subject: Subject) => Answer,
  ask: Question<Subject, Answer>,
): Question<Subject, Answer> {
  return (subject, source) => {
    const answers = answersTo<Subject, Answer>(ask, source);
    if (answers.has(subject)) return answers.get(subject) as Answer;
    if (source.depth >= MAX_DEPTH) return giveUp(subject);
    answers.set(subject, giveUp(subject));
    source.depth++;
    const answer = ask(subject, source);
    source.depth--;
    answers.set(subject, answer);
    return answer;
  };
}

function answersTo<Subject, Answer>(question: unknown, source: Source): Map<Subject, Answer> {
  let answers = source.answers.get(question);
  if (!answers) source.answers.set(question, (answers = new Map()));
  return answers as Map<Subject, Answer>;
}
