import { summarised, type Summarised } from "../summaries/summarise.js";
import type { Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";

/** The properties that lead from a value to a list in it: `["data", "rows"]`. An index is a string too. */
export type Path = readonly string[];

/** A question about the list at some path in a value. Each path has summaries of its own. */
export function atEachPath<Summary>(
  unknown: Summary,
  summarise: (definition: Node, path: Path, source: Source) => Summary,
): (path: Path) => Summarised<Summary> {
  const questions = new Map<string, Summarised<Summary>>();
  return (path) => {
    const key = JSON.stringify(path);
    if (!questions.has(key)) {
      questions.set(
        key,
        summarised(unknown, (definition, source) => summarise(definition, path, source)),
      );
    }
    return questions.get(key)!;
  };
}
