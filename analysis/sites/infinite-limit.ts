import { PACING_OPTIONS } from "../guesses/fan-outs.js";
import { LIMITER_MAKERS } from "../guesses/limiters.js";
import { definitionOf } from "../syntax/definitions.js";
import { keyName, pathOf, unwrap, type Node } from "../syntax/expressions.js";
import { importOf, originalName } from "../syntax/imports.js";
import { locationOf, type Location } from "../syntax/location.js";
import { cached, type Source } from "../syntax/source.js";
import { summarised } from "../summaries/summarise.js";
import { limiterIn } from "../work/limiters.js";

const INFINITIES = /^(Infinity|Number\.(POSITIVE_INFINITY|MAX_SAFE_INTEGER|MAX_VALUE))$/;

/** Where a limit is set to infinity, given a number, options with a `concurrency`, or a limiter. */
export function findInfinity(limit: Node, source: Source): Location | undefined {
  const node = definitionOf(limit, source);
  if (INFINITIES.test(pathOf(node) ?? "")) return locationOf(node, source);
  if (!pathOf(node)) return infinities.of(node, source);
  const [only, another] = infinities.behind(node, source);
  return another ? undefined : only;
}

const infinities = summarised<Location | undefined>(undefined, (definition, source) => {
  const node = unwrap(definition);
  if (INFINITIES.test(pathOf(node) ?? "")) return locationOf(node, source);
  if (node.type === "ObjectExpression") {
    const setting = concurrencyIn(node);
    return setting && setting !== "unknown" ? findInfinity(setting, source) : undefined;
  }
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;
  const name = originalName(node.callee, source);
  const isMaker = LIMITER_MAKERS.test(name) || name === "createBudget" || limiterIn(node, source);
  if (!isMaker || isSetLater(source.code.text, source)) return undefined;
  const [limit] = node.arguments;
  // p-queue is the one limiter whose default is no limit.
  const isQueue = importOf(node.callee, source)?.module === "p-queue";
  if (isQueue && (!limit || !concurrencyIn(definitionOf(limit, source)))) return locationOf(node, source);
  return limit && findInfinity(limit, source);
});

const isSetLater = cached((text: string): boolean => /\.concurrency\s*=[^=]/.test(text));

/** The `concurrency` among some options. It is "unknown" where they cannot be read, or slow the tasks in another way. */
export function concurrencyIn(options: Node): Node | "unknown" | undefined {
  if (options.type !== "ObjectExpression") return "unknown";
  let setting: Node | undefined;
  for (const property of options.properties) {
    const name = keyName(property);
    if (property.type !== "Property" || name === undefined || PACING_OPTIONS.test(name)) return "unknown";
    if (/^(concurrency|maxConcurren(t|cy))$/.test(name)) setting = property.value;
  }
  return setting;
}
