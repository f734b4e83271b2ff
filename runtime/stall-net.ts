// Where tasks wait for a later one, a limit leaves them all asleep, and Node exits in silence. This notices.

/** A call whose items wait for a slot. */
interface WaitingCall {
  /** Lets more of them start. */
  widen(): void;
  /** A number that changes when one of its tasks ends. */
  progress(): number;
  /** Whether the call is not to be widened, nor the process kept alive for it. */
  isExcused?: (() => boolean) | undefined;
  stack?: string;
}

/** The function by which a call says whether its items wait. */
type Net = (waits: boolean) => void;

interface NodeProcess extends Record<"on" | "off", (event: string, listener: () => void) => void> {
  [key: symbol]: typeof track | undefined;
  pid?: number;
  emitWarning(message: string, name: string, code: string): void;
}

interface NodeHost {
  Error: { captureStackTrace?(holder: object, above: unknown): void };
  FinalizationRegistry: new (
    onLost: (net: Net) => void,
  ) => Record<"register" | "unregister", (...args: object[]) => void>;
  setTimeout(callback: () => void, delay: number): void;
  process?: NodeProcess;
}

const STALL = "Headgate released a stall: all running tasks were waiting, so it passed the limit. The call is ";

const nodeHost = globalThis as unknown as NodeHost;
const waiting = new Set<WaitingCall>();
const warned = new Set<string>();

/** Not a bundler's stand-in for `process`, which has no `pid`, and not workerd's, which tells of nothing. */
export const node = nodeHost.process?.pid && !("WebSocketPair" in nodeHost) ? nodeHost.process : undefined;

const placeOf = (call: WaitingCall) => /^\s+(at .*)/m.exec(String(call.stack))?.[1] ?? "at an unknown place";

function onDrain(): void {
  const calls = [...waiting].filter((call) => !call.isExcused?.());
  const before = calls.map((call) => call.progress());
  const release = () => {
    if (calls.some((call, index) => call.progress() !== before[index])) return;
    for (const call of calls) {
      if (!warned.has(placeOf(call))) node?.emitWarning(STALL + placeOf(call), "HeadgateWarning", "HEADGATE_STALL");
      warned.add(placeOf(call));
      call.widen();
    }
  };
  // The loop also drains while tasks wait on an unref'd timer or worker, so a new place gets a second to move.
  if (calls.length) nodeHost.setTimeout(release, calls.every((call) => warned.has(placeOf(call))) ? 0 : 1000);
}

function track(call: WaitingCall, waits: boolean): void {
  if (waits && !waiting.size) node?.on("beforeExit", onDrain);
  if (waits) waiting.add(call);
  else if (waiting.delete(call) && !waiting.size) node?.off("beforeExit", onDrain);
}

/** `entry` is the function that the user called. There is no net in a host whose loop never drains. */
export function createStallNet(entry: unknown, call: WaitingCall): Net | undefined {
  if (!node?.on) return undefined;
  // Every copy of the runtime shares one listener, or Node would warn at the eleventh.
  const key = Symbol.for("headgate.net");
  const watch = (node[key] = node[key] ?? track);
  nodeHost.Error.captureStackTrace?.(call, entry);
  return (waits) => watch(call, waits);
}

const lost = node && new nodeHost.FinalizationRegistry((net) => net(false));

/**
 * A stalled call is garbage to the collector, so the net cannot hold it weakly. But a task that is collected although
 * its call is held can never end, whatever else starts, and the call then leaves the net.
 */
export function follow(job: Promise<void>, net?: Net) {
  if (net) lost?.register(job, net, job);
  return job.then(() => lost?.unregister(job));
}
