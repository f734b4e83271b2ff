// Rough readings of the text around a position, by its brackets alone. Each looks a fixed distance at most.

const REACH = 2000;
const NAME_REACH = 80;

/** The text from `start` to the parenthesis that closes the call. */
export function argumentsAt(start: number, text: string): string {
  const end = Math.min(text.length, start + REACH);
  let position = start;
  for (let depth = 1; position < end && depth > 0; position++) {
    if (text[position] === "(") depth++;
    else if (text[position] === ")") depth--;
  }
  return text.slice(start, position);
}

export function textBefore(position: number, text: string): string {
  return text.slice(Math.max(0, position - NAME_REACH), position);
}

/** What takes the value of an expression: a call (the text before its parenthesis), a variable, or nothing. */
export interface Taker {
  call?: string;
  variable?: string;
  isDropped?: boolean;
}

export function takerAt(position: number, text: string): Taker {
  let depth = 0;
  let isPart = false;
  let at = position - 1;
  for (; at >= 0 && at > position - REACH; at--) {
    const character = text[at]!;
    if (character === ")" || (character === "}" && depth > 0)) depth++;
    else if (depth > 0) depth -= Number(character === "(" || character === "{");
    else if (character === "(") return { call: textBefore(at, text) };
    else if (character === "=") return { variable: nameAssigned(textBefore(at, text)) };
    else if (character === ">") return {};
    else if ("{};".includes(character) || (character === "\n" && endsStatement(at, text))) break;
    else isPart ||= character === ":" || character === ",";
  }
  // JSX has no space after its brace.
  const isValue = /^\s*(?:return|yield)\b/.test(text.slice(at + 1, position)) || /^\{\S/.test(text.slice(at, at + 2));
  return { isDropped: !isPart && !isValue };
}

/** The name before an `=`, past its annotation. */
function nameAssigned(before: string): string | undefined {
  // A colon in an earlier statement of the line is no annotation, but a type may hold a semicolon too.
  const declared = /\b(?:const|let|var)\s+([\w$]+)\s*(?::[^=;]*)?$/.exec(before);
  return (declared ?? /([\w$]+)(?::[^=\n]*)?\s*$/.exec(before))?.[1];
}

function endsStatement(newline: number, text: string): boolean {
  const isContinued = /^\s*(?:[.?:]|\/\/)/.test(text.slice(newline, newline + NAME_REACH));
  return !isContinued && !/(?:[(,=[?]|=>)\s*$/.test(textBefore(newline, text));
}
