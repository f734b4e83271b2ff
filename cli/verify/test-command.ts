// One run of the user's command, and whether it counts against the fixes.
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { readText } from "../../project/disk.js";
import type { Journal } from "../../project/trial/journal.js";
import { runInShell } from "../../project/trial/process-tree.js";
import { createFile, removeFile } from "../../project/write-file.js";

export interface Failure {
  kind: "failed" | "timed out" | "stalled";
  /** The last lines that the command printed. */
  output: string;
}

/** A limit of 1 slows tests down, so a run may take this many times as long as the first, and a little more. */
const SLOWDOWN = 4;
const SPARE_MS = 5000;
const STALL_CODE = "HEADGATE_STALL";
const KEPT_CHARACTERS = 4000;
const KEPT_LINES = 20;

export class TestCommand {
  readonly #command: string;
  readonly #treeId: string;
  readonly #interrupt: AbortSignal;
  readonly #stallLog: string;
  readonly #env: NodeJS.ProcessEnv;
  /** The first run is of untouched code, and sets what is normal. */
  #first: { ms: number; stalls: number } | undefined;
  #tail = "";

  constructor(command: string, { treeId, scratch }: Journal, interrupt: AbortSignal) {
    this.#command = command;
    this.#treeId = treeId;
    this.#interrupt = interrupt;
    this.#stallLog = join(scratch, "stalls");
    const listener = join(scratch, "log-stalls.cjs");
    createFile(listener, stallListener(this.#stallLog));
    const options = `${process.env.NODE_OPTIONS ?? ""} --require ${JSON.stringify(listener)}`;
    this.#env = { ...process.env, NODE_OPTIONS: options.trim() };
  }

  /** What the run under way has printed last. */
  get latestLine(): string {
    return lastLines(this.#tail).split("\n").at(-1)!.replaceAll("\t", " ").trim();
  }

  async run(): Promise<Failure | undefined> {
    this.#interrupt.throwIfAborted();
    removeFile(this.#stallLog);
    const start = performance.now();
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    const timer = this.#first && setTimeout(abort, this.#first.ms * SLOWDOWN + SPARE_MS);
    this.#interrupt.addEventListener("abort", abort);
    let printedStalls = 0;
    this.#tail = "";
    const onOutput = (text: string): void => {
      printedStalls += (this.#tail.slice(1 - STALL_CODE.length) + text).split(STALL_CODE).length - 1;
      this.#tail = (this.#tail + text).slice(-KEPT_CHARACTERS);
    };
    const run = { command: this.#command, treeId: this.#treeId, env: this.#env, signal: stop.signal, onOutput };
    const code = await runInShell(run).finally(() => {
      clearTimeout(timer);
      this.#interrupt.removeEventListener("abort", abort);
    });
    this.#interrupt.throwIfAborted();

    const stalls = Math.max(printedStalls, readText(this.#stallLog)?.length ?? 0);
    this.#first ??= { ms: performance.now() - start, stalls };
    const output = lastLines(this.#tail);
    if (stop.signal.aborted) return { kind: "timed out", output };
    if (code !== 0) return { kind: "failed", output };
    return stalls > this.#first.stalls ? { kind: "stalled", output } : undefined;
  }
}

/** Hears the runtime's warning also where the tests swallow it. The output is searched too, for runs that drop NODE_OPTIONS. */
function stallListener(log: string): string {
  return `process.on("warning", (warning) => {
  if (warning.code !== "${STALL_CODE}") return;
  try {
    require("fs").appendFileSync(${JSON.stringify(log)}, ".");
  } catch {}
});
`;
}

function lastLines(output: string): string {
  const plain = stripVTControlCharacters(output).replace(/\r\n?/g, "\n");
  return plain
    .replace(/[^\P{Cc}\n\t]/gu, "")
    .trimEnd()
    .split("\n")
    .slice(-KEPT_LINES)
    .join("\n");
}
