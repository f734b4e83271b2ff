// Comments that speak to some tool about one line, and stop working if they and their line are parted.
// It imports nothing, so that an editor can use it without loading the analysis.

const NEXT_LINE = [
  /-next-line\b/,
  /@ts-(expect-error|ignore)\b/,
  /\b(headgate|prettier|biome|deno-lint|deno-fmt|dprint|oxfmt|svelte)-ignore(?![\w-])/,
  /\bignore (next|if|else)\b/,
  /\$Flow[A-Z]/,
  /[#@]__[A-Z_]+__/,
];
const OWN_LINE = /[-:](disable|ignore)-line\b|\bNOSONAR\b/;

/** A comment such as `@ts-expect-error`, which must stay just above its code. */
export function coversNextLine({ value }: { value: string }): boolean {
  return NEXT_LINE.some((pattern) => pattern.test(value));
}

/** A comment that stops working if the code on its line, or on the next, moves to another. */
export function coversOneLine(comment: { value: string }): boolean {
  return coversNextLine(comment) || OWN_LINE.test(comment.value);
}
