// Node 26 reads and writes a small file in one job, which `getActiveResourcesInfo` does not list.
import { unlessFailing } from "./guard.js";

const JOB_CLASSES = ["ReadFileJob", "WriteFileJob"];
const CALLBACK = Symbol("ondone");
const IS_PENDING = Symbol("isPending");

interface Job {
  [CALLBACK]?: unknown;
  [IS_PENDING]?: boolean;
}

type Binding = Record<string, { prototype: object } | undefined>;

let pending = 0;

export const pendingFileJobs = (): number => pending;

/** Node sets `ondone` as it starts a job, and reads it as the job ends. A wrapper would show in the program's stacks. */
const COUNTING = {
  configurable: true,
  set(this: Job, callback: unknown): void {
    if (!this[IS_PENDING]) pending++;
    this[IS_PENDING] = true;
    this[CALLBACK] = callback;
  },
  get(this: Job): unknown {
    if (this[IS_PENDING]) pending--;
    this[IS_PENDING] = false;
    return this[CALLBACK];
  },
};

/** Nothing documented leads to these classes. Where they are not to be had, their jobs go uncounted. */
export function watchFileJobs(): void {
  const binding = unlessFailing(fileBinding);
  for (const name of JOB_CLASSES) {
    const prototype = binding?.[name]?.prototype;
    if (prototype && !("ondone" in prototype)) Reflect.defineProperty(prototype, "ondone", COUNTING);
  }
}

/** Under `--pending-deprecation`, asking would print a warning. */
function fileBinding(): Binding {
  const before = Object.getOwnPropertyDescriptor(process, "noDeprecation");
  Object.defineProperty(process, "noDeprecation", { value: true, configurable: true });
  try {
    return (process as unknown as { binding(name: string): Binding }).binding("fs");
  } finally {
    if (before) Object.defineProperty(process, "noDeprecation", before);
    else Reflect.deleteProperty(process, "noDeprecation");
  }
}
