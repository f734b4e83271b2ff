// Is a site part of a recursion, and would one budget bound it?
import { producersOf, tasksOf, type FanOut } from "../fan-out/fan-out.js";
import type { Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { ownSteps } from "../syntax/traversal.js";
import { ancestorsOf, countBefore, isFunction, ownerOf, type FunctionNode } from "../syntax/tree.js";
import { asParameter, type Variable } from "../syntax/variables.js";
import { limiterCallOf } from "./budgets.js";
import { runsWithin } from "./callbacks.js";
import { componentFinder } from "./strong-components.js";
import { edgesOf, definitionLocations, type CallEdge } from "./call-graph.js";
import { externalCalleesOf, crossFileEdgesAt } from "./cross-file-edges.js";
import { overlapOf, type Overlap, type Waiters } from "./overlap.js";

/** Functions of one file that run one another. */
export interface Recursion {
  /** Those that are not written inside another of them. The rest see their variables. */
  functions: FunctionNode[];
  /** Each place where one of them runs one of them. */
  edges: CallEdge[];
  /** The budget that it already runs on. */
  budget?: Variable;
}

/** Why a recursion cannot be bounded by passing a budget down. */
export interface RecursionBlocker {
  reason: "side-by-side" | "other-file" | "indirect" | "overridden" | "signature";
  at: Node;
}

export interface SiteRecursion {
  recursion?: Recursion;
  /** Its own tasks recurse. Otherwise it only runs once at each level. */
  recurses: boolean;
  blocker?: RecursionBlocker;
}

/** A reported call, and the fan-out that it waits for. */
interface Reported {
  site: { call: Node };
  fanOut: FanOut;
}

/** An entry for each finding that runs in a recursion. */
export function findRecursions<Finding extends Reported>(
  findings: Finding[],
  source: Source,
): Map<Finding, SiteRecursion> {
  const waiters = waitersOf(findings);
  const overlapsIn = cached((recursion: Recursion): Overlap[] =>
    recursion.edges.flatMap(({ at }) => overlapOf(at, waiters, source) ?? []),
  );
  const found = new Map<Finding, SiteRecursion>();
  for (const finding of findings) {
    const { call } = finding.site;
    const tasks = tasksOf(finding.fanOut);
    const recursion = recursionAround(call, source);
    const recurses = !!recursion && tasks.some((task) => leadsBack(task, source));
    let blocker = tasks.map((task) => throughOtherFile(task, source)).find(Boolean);
    if (recurses) {
      const overlap = recursion.budget ? overlapOf(call, waiters, source) : overlapsIn(recursion, source)[0];
      blocker ??= overlap && { reason: "side-by-side", at: overlap.at };
    }
    if (recursion || blocker) found.set(finding, { recursion, recurses, blocker });
  }

  // Where no site's report will speak of a recursion that multiplies, those of the sites in it must.
  const reported = new Set([...found.values()].map(({ recursion, recurses }) => recurses && recursion));
  const multiplier = cached((recursion: Recursion): Overlap | undefined => {
    const overlaps = overlapsIn(recursion, source);
    return overlaps.find(({ kind }) => kind === "many") ?? overlaps[1];
  });
  for (const site of found.values()) {
    if (!site.recursion || site.recursion.budget || reported.has(site.recursion)) continue;
    const overlap = multiplier(site.recursion, source);
    site.blocker ??= overlap && { reason: "side-by-side", at: overlap.at };
  }
  return found;
}

function waitersOf(findings: Reported[]): Waiters {
  const waiters: Waiters = new Map();
  for (const { site, fanOut } of findings) {
    for (const producer of producersOf(fanOut)) {
      const started = producer.kind === "push" ? producer.value : producer.callback;
      for (const node of [started, ...(producer.repeaters ?? [])]) waiters.set(node, site.call);
    }
  }
  return waiters;
}

const cycleFinder = cached((_program: Node, source: Source) =>
  componentFinder<Node>((fn) => edgesOf(fn, source).map(({ to }) => to)),
);

function cycleOf(fn: Node, source: Source): Set<Node> {
  return cycleFinder(source.code.ast, source)(fn);
}

/** Whether a callback or a call leads back, within the file, to the function that it is written in. */
export function leadsBack(task: Node, source: Source): boolean {
  return edgesIn(task, source).some(({ to }) => cycleOf(ownerOf(task), source).has(to));
}

/** The innermost recursion as a part of which a node runs. */
function recursionAround(node: Node, source: Source): Recursion | undefined {
  for (const fn of ancestorsOf(node).filter(isFunction)) {
    const recursion = recursionOf(cycleOf(fn, source), source);
    if (recursion) return runsWithin(node, fn, source) ? recursion : undefined;
  }
  return undefined;
}

const recursionOf = cached((cycle: Set<Node>, source: Source): Recursion | undefined => {
  const members = [...cycle] as FunctionNode[];
  const edges = members.flatMap((fn) => edgesOf(fn, source).filter(({ to }) => cycle.has(to)));
  if (edges.length === 0) return undefined;
  const functions = members.filter((fn) => !ancestorsOf(fn).some((above) => cycle.has(above)));
  const outlastsLevel = (budget: Variable): boolean =>
    !!asParameter(budget) || !ancestorsOf(budget.identifiers[0]!).some((above) => cycle.has(above));
  const budget = members
    .flatMap((fn) => ownSteps(fn, source))
    .map((step) => limiterCallOf(step, source)?.budget)
    .find((each) => each && outlastsLevel(each));
  return { functions: functions.sort((left, right) => left.range[0] - right.range[0]), edges, budget };
});

const edgeMentions = cached((owner: Node, source: Source): Node[] => edgesOf(owner, source).map(({ at }) => at));

/** The edges that a task itself holds. Those of a callback belong to that function. */
function edgesIn(task: Node, source: Source): CallEdge[] {
  const owner = ownerOf(task);
  return edgesOf(owner, source).slice(...indexesIn(task, edgeMentions(owner, source)));
}

function indexesIn({ range }: Node, nodes: Node[]): [number, number] {
  return [countBefore(nodes, range[0]), countBefore(nodes, range[1])];
}

const crossFileEdgesOf = cached((fn: Node, source: Source): CallEdge[] =>
  externalCalleesOf(fn, source).flatMap((callee) => crossFileEdgesAt(callee, source)),
);

const projectCycleFinder = cached((_program: Node, source: Source) =>
  componentFinder<Node>((fn) => [...edgesOf(fn, source), ...crossFileEdgesOf(fn, source)].map(({ to }) => to)),
);

const crossFileEdgeIn = cached((cycle: Set<Node>, source: Source): CallEdge | undefined =>
  [...cycle].flatMap((fn) => crossFileEdgesOf(fn, source)).find(({ to }) => cycle.has(to)),
);

/** The search starts from the task, so that no file is read for the code around the site. */
function throughOtherFile(task: Node, source: Source): RecursionBlocker | undefined {
  const owner = ownerOf(task);
  const callees = externalCalleesOf(owner, source);
  const crossFileEdges = callees
    .slice(...indexesIn(task, callees))
    .flatMap((callee) => crossFileEdgesAt(callee, source));
  const cycle = [...edgesIn(task, source), ...crossFileEdges]
    .map(({ to }) => projectCycleFinder(source.code.ast, source)(to))
    .find((each) => each.has(owner));
  const edge = cycle && crossFileEdgeIn(cycle, source);
  if (!edge) return undefined;
  const isLocal = definitionLocations.behind(edge.at, source).some((place) => place?.file === source.path);
  return { reason: isLocal ? "indirect" : "other-file", at: edge.at };
}
