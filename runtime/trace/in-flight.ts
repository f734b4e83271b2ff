import { pendingFileJobs } from "./file-jobs.js";
import type { Counts } from "./format.js";

/** By Node's names for what keeps its event loop alive. */
const KIND_OF = new Map<string, keyof Counts>([
  ["FSReqCallback", "files"],
  ["FSReqPromise", "files"],
  ["CloseReq", "files"],
  ["TCPSocketWrap", "sockets"],
  ["ProcessWrap", "processes"],
  ["Timeout", "timers"],
  ["Immediate", "timers"],
]);

interface Handle {
  server?: unknown;
}

export const noCounts = (): Counts => ({ files: 0, sockets: 0, processes: 0, timers: 0 });

export function countInFlight(): Counts {
  const counts = { ...noCounts(), files: pendingFileJobs() };
  for (const name of process.getActiveResourcesInfo()) {
    const kind = KIND_OF.get(name);
    if (kind) counts[kind]++;
  }
  if (counts.sockets > 0) counts.sockets = Math.max(0, counts.sockets - acceptedSockets());
  return counts;
}

/** A server's clients are no task's doing. No documented function tells them apart, so this one may be missing. */
function acceptedSockets(): number {
  const handles = (process as { _getActiveHandles?(): Handle[] })._getActiveHandles?.() ?? [];
  return handles.filter((handle) => handle.server).length;
}
