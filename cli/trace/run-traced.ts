import { randomUUID } from "node:crypto";
import { fileURLToPath } from "node:url";
import { readTraces, type Traces } from "../../project/trace/read-traces.js";
import { withScratchFolder } from "../../project/trace/scratch-folder.js";
import { runInShell } from "../../project/trial/process-tree.js";
import { INTERRUPTS } from "../run.js";

export interface Ending {
  command: string;
  /** Null where a signal ended it. */
  exitCode: number | null;
  interrupted: boolean;
  outOfHeap: boolean;
}

/** What V8 prints as it aborts. */
const OUT_OF_HEAP = "JavaScript heap out of memory";

/** Runs a command with the probe in each of its Node processes. An interrupt ends the command, and the trace counts. */
export function runTraced(command: string): Promise<Traces & { ending: Ending }> {
  return withScratchFolder(async (folder) => {
    const interrupt = new AbortController();
    const onSignal = (): void => interrupt.abort();
    for (const signal of INTERRUPTS) process.on(signal, onSignal);
    let outOfHeap = false;
    const code = await runInShell({
      command,
      treeId: randomUUID(),
      env: environmentFor(folder),
      signal: interrupt.signal,
      onOutput(text) {
        outOfHeap ||= text.includes(OUT_OF_HEAP);
        // The standard output is the report's.
        process.stderr.write(text);
      },
    }).finally(() => INTERRUPTS.forEach((signal) => process.off(signal, onSignal)));

    const traces = readTraces([folder]);
    const interrupted = interrupt.signal.aborted;
    // Then no process crashed: we ended it, or its parent did, as a test runner ends its workers.
    if (!outOfHeap && (interrupted || code === 0)) {
      for (const place of traces.threads.flatMap(({ places }) => [...places.values()])) {
        place.waited ||= place.open;
        place.open = false;
      }
    }
    return { ...traces, ending: { command, exitCode: code ?? null, interrupted, outOfHeap } };
  });
}

/** The probe lies beside the command's bundle, so the project need not have it. It may need Yarn's loader first. */
function environmentFor(folder: string): NodeJS.ProcessEnv {
  const probe = fileURLToPath(new URL("trace.cjs", import.meta.url));
  const options = `${process.env.NODE_OPTIONS ?? ""} --require ${JSON.stringify(probe)}`;
  return { ...process.env, NODE_OPTIONS: options.trim(), HEADGATE_TRACE_DIR: folder };
}
