// Where tasks wait for a later one, a limit leaves them all asleep, and Node exits in silence. This notices.

/** A call whose items wait for a slot. `release` lets more of them start. */
interface WaitingCall {
  release(): void;
  stack?: string;
}

type StallWatch = (call: WaitingCall, isWaiting: boolean) => void;

interface NodeProcess extends Record<"on" | "off", (event: string, listener: () => void) => void> {
  [key: symbol]: StallWatch | undefined;
  pid?: number;
  emitWarning(message: string, name: string, code: string): void;
}

interface NodeHost extends Record<"setTimeout" | "setImmediate", (callback: () => void) => void> {
  Error: { captureStackTrace?(holder: object, above: unknown): void };
  process?: NodeProcess;
}

const STALL = "Headgate released a stall: the running tasks were all waiting, so more than the limit were started.";

const nodeHost = globalThis as unknown as NodeHost;

/** Not a bundler's stand-in for `process`, which has no `pid`, and not workerd's, which tells of nothing. */
export const nodeProcess = () =>
  nodeHost.process?.pid && !("WebSocketPair" in nodeHost) ? nodeHost.process : undefined;

function createStallWatch(node: NodeProcess): StallWatch {
  const waiting = new Set<WaitingCall>();
  const places = new Set<string>();

  function onDrain(): void {
    const known = places.size;
    waiting.forEach((call) => places.add(/^\s+(at .*)/m.exec(String(call.stack))?.[1] ?? "at an unknown place"));
    const news = Array.from(places).slice(known).join(", ");
    if (news) node.emitWarning(`${STALL} The call is ${news}`, "HeadgateWarning", "HEADGATE_STALL");
    waiting.forEach((call) => call.release());
    // Node only tells of the next drain if its loop had something to do in between.
    (nodeHost.setImmediate ?? nodeHost.setTimeout)(() => undefined);
  }

  return (call, isWaiting) => {
    if (isWaiting && !waiting.size) node.on("beforeExit", onDrain);
    if (isWaiting) waiting.add(call);
    else if (waiting.delete(call) && !waiting.size) node.off("beforeExit", onDrain);
  };
}

/**
 * Gives the function by which a call of `entry` says whether its items wait. There is none in a host whose loop never
 * drains, where it would only keep every abandoned call in memory.
 */
export function createStallNet(entry: unknown, release: () => void): ((isWaiting: boolean) => void) | undefined {
  const node = nodeProcess();
  if (!node?.on) return undefined;
  // Every copy of the runtime shares one listener, or Node would warn at the eleventh.
  const key = Symbol.for("headgate.stallWatch");
  const watch = (node[key] = node[key] ?? createStallWatch(node));
  const call = { release };
  nodeHost.Error.captureStackTrace?.(call, entry);
  return (isWaiting) => watch(call, isWaiting);
}
