import path from "node:path";
import { itemsOf, type Producer } from "../../analysis/fan-out/fan-out.js";
import type { Load } from "../../analysis/load.js";
import type { Resource } from "../../analysis/packages/entry.js";
import { asMethodCall, unwrap, type Node } from "../../analysis/syntax/expressions.js";
import { quote, type Location } from "../../analysis/syntax/location.js";
import type { Source } from "../../analysis/syntax/source.js";
import { arrayIteratedBy } from "../../analysis/syntax/tree.js";
import { lengthProperty } from "../../analysis/size/input-size.js";
import { growsWithData, type DataSource } from "../../analysis/size/size.js";
import { resourcesOf } from "../../analysis/work/resources.js";
import type { Explanation, Related } from "../report.js";
import { HEADLINE_LENGTH } from "./headline.js";

/** The most promises that V8's `Promise.all` takes. */
const V8_LIMIT = 2_097_150;

const ACTIONS: Record<Resource, string> = {
  file: "Starts a file operation",
  request: "Makes a request",
  query: "Runs a query",
  process: "Starts a process",
};

const DATA_SOURCES: Record<DataSource, (from: string) => string> = {
  files: (from) => from,
  query: (from) => `${from} with no known limit`,
  body: () => "a request's body",
  response: () => "a response's body",
};

export interface Problem extends Explanation {
  /** Sentences for what `text` had no room for. */
  details: string[];
}

/**
 * What each task takes, and why their number has no bound: "Opens a file for each of `names`, which come from…".
 * By default it leaves room in the headline for a short clause more.
 */
export function explainProblem({ producer, size }: Load, source: Source, room = HEADLINE_LENGTH - 15): Problem {
  const [use] = resourcesOf([producer], source);
  const action = !use ? "Starts a task" : use.opensFile ? "Opens a file" : ACTIONS[use.resource];
  const list = listOf(producer);
  const count = list && lengthProperty(list);
  const subject = count
    ? `${quote(count, source)} times`
    : list
      ? `for each of ${quote(list, source)}`
      : "in each round of a loop";
  const remark = remarkOn(size, count ? undefined : list, source);
  const related: Related[] = [];
  if (size.kind !== "known" && size.origin) {
    const isGrown = size.kind === "unknown" && size.reason === "grown";
    related.push({ location: size.origin, message: isGrown ? "This list grows" : "The list comes from here" });
  }
  if (use) related.push({ location: use.at, message: `${action} here` });
  const help = size.kind === "short" ? "rule.md#probably-short" : "rule.md#what-is-reported";
  const text = `${action} ${subject}${remark ? `, ${remark}` : ""}, all at once`;
  if (text.length <= room || !remark?.startsWith("which")) return { text, details: [], help, related };
  return { text: `${action} ${subject}, all at once`, details: [remark.replace("which", "They")], help, related };
}

/** The list as its author would name it: without the `filter` or `sort` on the way. A counted loop has none. */
function listOf(producer: Producer): Node | undefined {
  const repeater = producer.kind === "push" ? producer.repeaters[0] : undefined;
  let list = unwrap((repeater && arrayIteratedBy(repeater)) ?? itemsOf(producer));
  if (list === producer.call) return undefined;
  for (
    let step = asMethodCall(list);
    step && ["filter", "sort", "toSorted", "reverse"].includes(step.method);
    step = asMethodCall(list)
  )
    list = unwrap(step.receiver);
  return list;
}

function remarkOn(size: Load["size"], list: Node | undefined, source: Source): string | undefined {
  if (size.kind === "known") {
    return `up to ${size.most}${size.most > V8_LIMIT ? ` (more than the ${V8_LIMIT} that V8 can take)` : ""}`;
  }
  if (!list) return undefined;
  if (size.kind === "short") return size.likely <= source.options.maxItems ? "which are probably few" : undefined;
  const { origin, reason } = size;
  if (!origin) return undefined;
  const isInList = origin.file === source.path && list.range[0] <= origin.range[0] && origin.range[1] <= list.range[1];
  const from = origin.quote + elsewhere(origin, source);
  if (growsWithData(size))
    return isInList && reason !== "body" ? undefined : `which come from ${DATA_SOURCES[reason as DataSource](from)}`;
  if (reason === "grown") return "which can grow without a bound";
  return isInList || quote(list, source).includes(origin.quote.slice(1, -1)) ? undefined : `which come from ${from}`;
}

function elsewhere({ file, start }: Location, source: Source): string {
  return file === source.path ? "" : ` in ${path.basename(file).replace(/[\p{Cc}`]/gu, " ")}:${start.line}`;
}
