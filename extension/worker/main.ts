import { parentPort } from "node:worker_threads";
import { UserError } from "../../project/user-error.js";
import { operations, takeUnsaved, type Operations, type UnsavedChange } from "./operations.js";

export interface Request {
  name: keyof Operations;
  args: unknown[];
  unsaved: UnsavedChange[];
}

/** An error, as it crosses to the other thread. */
export interface Fault {
  message: string;
  stack?: string;
  /** The user can put it right. */
  isUsers: boolean;
}

export type Reply = { result: unknown } | { fault: Fault };

// One reply for each request, in order.
parentPort?.on("message", ({ name, args, unsaved }: Request) => {
  try {
    takeUnsaved(unsaved);
    const result: unknown = Reflect.apply(operations[name], undefined, args);
    parentPort?.postMessage({ result } satisfies Reply);
  } catch (error) {
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    parentPort?.postMessage({ fault: { message, stack, isUsers: error instanceof UserError } } satisfies Reply);
  }
});
