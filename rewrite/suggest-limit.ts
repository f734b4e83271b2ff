// Edits for fan-outs that no one call of ours can replace.
import type { Project } from "../project/project-files.js";
import type { Obstacle } from "../analysis/fan-out/fan-out.js";
import { libraryMapOf } from "../analysis/sites/library-maps.js";
import { wrappingOf } from "../analysis/deferral/wrappable.js";
import type { Node } from "../analysis/syntax/expressions.js";
import type { Source } from "../analysis/syntax/source.js";
import type { Unbounded } from "../analysis/verdict.js";
import { importFor } from "./add-import.js";
import { deferCallback, deferValue } from "./defer-start.js";
import { Draft, insertion, type Edit } from "./draft.js";
import { indentAt, startsLine, styleOf } from "./file-style.js";
import { freeName, isTaken } from "./free-name.js";
import { insertBefore, startWithComments } from "./statements.js";

/** The obstacles that leave the list as it is when each start goes through a limiter. */
const WRAPPABLE = new Set<Obstacle>([
  ...(["other-work", "pause", "loop", "shared-variable", "running-promise", "conditional"] as const),
  ...(["work-before-use", "list-type", "several-lists", "wrapper", "other-promise", "promise-in-field"] as const),
]);

/** `list.push(start())` becomes `list.push(limit(() => start()))`. Each call makes its own, so recursion is safe. */
export function wrapEachStart(
  { site, fanOut, limit }: Unbounded,
  project: Project,
  source: Source,
): Edit[] | undefined {
  if (!fanOut.obstacle || !WRAPPABLE.has(fanOut.obstacle)) return undefined;
  const wrapping = wrappingOf(fanOut.producers, site.call, source);
  const binding = wrapping && importFor(["createLimiter"], site.call, project, source);
  if (!binding) return undefined;
  const { first, values, callbacks } = wrapping;
  const places = [first, ...values, ...callbacks];
  const name = freeName("limit", (candidate) => isTaken(candidate, places, source));
  const wrap = (task: string): string => `${name}(${task})`;
  const draft = new Draft(source);
  for (const value of values) deferValue(value, value, draft, source, wrap);
  for (const callback of callbacks) deferCallback(callback, draft, source, wrap);
  const limiter = `const ${name} = ${binding.names.get("createLimiter")}(${limit})`;
  return [...binding.edits, insertBefore(startWithComments(first, source), first, limiter, source), ...draft.finish()];
}

/** `pMap(items, fn)` becomes `pMap(items, fn, { concurrency: 16 })`. */
export function addConcurrency({ site, fanOut, limit }: Unbounded, source: Source): Edit[] | undefined {
  const map = fanOut.obstacle === "no-concurrency" ? libraryMapOf(site.call, source) : undefined;
  if (!map?.takesOptions) return undefined;
  const setting = `concurrency: ${limit}`;
  const { bracePadding } = styleOf(source);
  const options = `{${bracePadding}${setting}${bracePadding}}`;
  if (!map.limit) return [append(site.call.arguments.at(-1)!, options, source)];
  if (map.limit.type !== "ObjectExpression") return undefined;
  const last = map.limit.properties.at(-1);
  return [last ? append(last, setting, source) : insertion(map.limit.range[0] + 1, options.slice(1, -1))];
}

function append(last: Node, text: string, source: Source): Edit {
  let [first, end] = [source.code.getFirstToken(last)!, source.code.getLastToken(last)!];
  const isCallsOwn = (): boolean => source.code.getTokenAfter(end)!.range[1] === last.parent!.range[1];
  while (
    source.code.getTokenBefore(first)!.value === "(" &&
    source.code.getTokenAfter(end)!.value === ")" &&
    !isCallsOwn()
  )
    [first, end] = [source.code.getTokenBefore(first)!, source.code.getTokenAfter(end)!];
  const space = startsLine(first.range[0], source) ? styleOf(source).lineEnd + indentAt(first.range[0], source) : " ";
  return insertion(end.range[1], `,${space}${text}`);
}

/** `pLimit(Infinity)` becomes `pLimit(16)`, where the call itself says `Infinity`. */
export function replaceInfinity({ site, fanOut, limit }: Unbounded, source: Source): Edit[] | undefined {
  const cause = fanOut.obstacle === "infinite-limit" ? fanOut.cause : undefined;
  // A limiter that is made elsewhere may be shared with a recursive call, which a finite limit would deadlock.
  const isInCall =
    cause?.file === source.path && site.call.range[0] < cause.range[0] && cause.range[1] < site.call.range[1];
  return isInCall ? [{ range: cause.range, text: String(limit) }] : undefined;
}
