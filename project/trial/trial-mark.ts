// A trial says in the source that it is one, so that what is left of it can be told from the user's own code.
import { COMPONENT_FILE } from "../paths.js";

const MARK = "// On trial by headgate --verify, at a limit of 1. Do not commit this.";
const TRACES = /^[ \t]*\/\/ On trial by headgate --verify\b|\bheadgateProbe\d+[(<]/m;

export const holdsTrial = (text: string): boolean => TRACES.test(text);

/** The comment ends the code, in a form that a formatter's check accepts. */
export function markedAsTrial(text: string, path: string): string {
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  const isComponent = COMPONENT_FILE.test(path);
  const end = isComponent ? text.lastIndexOf("</script") : text.length;
  const script = isComponent ? text.slice(text.lastIndexOf("<script", end), end) : "";
  const indent = /\n([ \t]*)\S/.exec(script)?.[1] ?? "";
  return [text.slice(0, end).trimEnd(), "", indent + MARK, text.slice(end)].join(lineEnd);
}
