import { runInNewContext } from "node:vm";

export type Callee = (...args: never[]) => unknown;

/** Node 20 has both methods, and its types lack them. */
export type CallSite = NodeJS.CallSite & { getPosition(): number; getScriptHash(): string };

type Capture = (callee: Callee, depth: number) => CallSite[];

/** It runs in a context of its own, so that the program's `Error` and its hooks are neither changed nor called. */
const CAPTURE = `
  const { Error } = globalThis;
  Error.prepareStackTrace = (_, sites) => sites;
  (callee, depth) => {
    const holder = {};
    Error.stackTraceLimit = depth;
    Error.captureStackTrace(holder, callee);
    return holder.stack;
  }`;

let capture: Capture | undefined;

/** At most `depth` frames, from the one that called `callee` down. */
export function framesBelow(callee: Callee, depth: number): CallSite[] {
  capture ??= runInNewContext(`{${CAPTURE}}`) as Capture;
  return capture(callee, depth);
}

/** Not so for a built-in function, Node's own code, or `eval`. */
export function isInFile(site: CallSite): boolean {
  const name = site.getFileName();
  return !!name && !name.startsWith("node:");
}
