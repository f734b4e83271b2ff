// Joins `map(fetch)` and a later `map((reply) => reply.json())`, so that each body is read under the limit.
import { heldByResults } from "../analysis/cures/held-results.js";
import { readingAfter, type Reading } from "./later-reading.js";
import { functionOf } from "../analysis/syntax/definitions.js";
import { pathOf, type Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import { allNodes, returnedBy } from "../analysis/syntax/traversal.js";
import { ancestorsInFunction, contains, isFunction } from "../analysis/syntax/tree.js";
import { isReference, lookUp, variableOf } from "../analysis/syntax/variables.js";
import type { Unbounded } from "../analysis/verdict.js";
import type { Project } from "../project/project-files.js";
import type { Step } from "./budget/step.js";
import type { Draft, Edit, Range } from "./draft.js";
import { arrowHead, commentsIn, indentAt, startsLine, styleOf } from "./file-style.js";
import { freeName, isTaken } from "./free-name.js";
import { planFixes } from "./plan-fixes.js";

/** For a call that has a fix. It changes which error comes first, so it is only ever a suggestion. */
export function readInTask(finding: Unbounded, project: Project, source: Source): Edit[] | undefined {
  const { site, fanOut, producer } = finding;
  if (fanOut.kind !== "single" || producer.kind !== "map") return undefined;
  if (heldByResults(site.call, producer, source) !== "response") return undefined;
  const reading = readingAfter(site, source);
  const chain = reading && chainReader(producer.callback, reading.reader, source);
  const join = chain && dropSecondCall(site.call, reading, source);
  const plan = join && planFixes([finding], project, source, [chain, join]).get(finding);
  return plan?.kind === "fix" ? plan.edits : undefined;
}

/** `fetch(url)` becomes `fetch(url).then(reader)`. */
function chainReader(callback: Node, reader: Node, source: Source): Step | undefined {
  const then = (at: Node, draft: Draft): string => {
    const [from, to] = [indentAt(reader.range[0], source), indentAt(at.range[1], source)];
    return `.then(${draft.reindent(draft.take(reader.range), from, to)})`;
  };
  if (!isFunction(callback)) {
    // Any other function may use the index that `map` passes it.
    const takesOne = pathOf(callback) === "fetch" || functionOf(callback, source)?.params.length === 1;
    if (callback.type !== "Identifier" || !takesOne) return undefined;
    const item = freeName("url", (name) => isTaken(name, [callback], source));
    const start = `${arrowHead(item, source)}${callback.name}(${item})`;
    return { range: callback.range, write: (draft) => draft.replace(callback.range, start + then(callback, draft)) };
  }
  const [result, ...others] = returnedBy(callback, source);
  const request = result?.type === "AwaitExpression" ? result.argument : result;
  if (callback.type !== "ArrowFunctionExpression" || callback.returnType || others.length > 0) return undefined;
  if (request?.type !== "CallExpression" || !meansTheSameAt(request, reader, source)) return undefined;
  // A `catch` there would come to see the reader's errors.
  if (ancestorsInFunction(request).some(({ type }) => type === "TryStatement")) return undefined;
  const { range } = request;
  return { range, write: (draft) => draft.replace(range, draft.take(range) + then(request, draft)) };
}

function meansTheSameAt(place: Node, code: Node, source: Source): boolean {
  return allNodes(code, source)
    .filter(isReference)
    .every((name) => {
      const variable = variableOf(name, source);
      return (
        variable?.identifiers.some((each) => contains(code, each)) || lookUp(name.name, place, source) === variable
      );
    });
}

/** The first call takes the place of the second, whose statement moves up to it. */
function dropSecondCall(first: Node, { reader, range, lead }: Reading, source: Source): Step | undefined {
  const head: Range = [range[0], first.range[0]];
  const tail: Range = [first.range[1], range[1]];
  const comments = [head, tail].flatMap((part) => commentsIn(part, source));
  const moved = comments.filter((comment) => comment.range[0] < reader.range[0] || reader.range[1] < comment.range[1]);
  if (moved.length > 0 && !startsLine(range[0], source)) return undefined;
  const newLine = styleOf(source).lineEnd + indentAt(range[0], source);
  const text = moved.map((comment) => source.code.text.slice(...comment.range) + newLine).join("") + lead;
  return {
    range,
    write(draft) {
      if (head[0] < head[1]) draft.replace(head, text);
      draft.replace(tail, "");
    },
  };
}
