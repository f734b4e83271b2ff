// A child Node process that is given one job, and sends messages back while it works.
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeSync } from "node:fs";
import type { Readable } from "node:stream";
import { deserialize, serialize } from "node:v8";
import { unlessFailing } from "./disk.js";

/** Apart from the standard output, to which a preloaded module may print. */
const MESSAGES_FD = 3;
/** Each message follows its length. */
const LENGTH_BYTES = 4;

export interface ChildEnd extends Pick<ChildProcess, "signalCode" | "exitCode"> {
  stderr: string;
}

/** Gives nothing where the child sent no message. An exception from `onMessage` ends the child. */
export async function runChild(
  args: string[],
  job: unknown,
  onMessage: (message: unknown) => void,
): Promise<ChildEnd | undefined> {
  const child = unlessFailing(() =>
    spawn(process.execPath, args, { stdio: ["pipe", "ignore", "pipe", "pipe"], windowsHide: true }),
  );
  const closed = child && once(child, "close").catch(() => undefined);
  if (!child?.pid) return undefined;

  let stderr = "";
  child.stderr!.setEncoding("utf8").on("data", (text: string) => (stderr += text));
  child.stdin!.on("error", () => {}).end(serialize(job));
  let hasStarted = false;
  try {
    for await (const message of messagesIn(child.stdio[MESSAGES_FD] as Readable)) {
      hasStarted = true;
      onMessage(deserialize(message));
    }
  } catch (error) {
    child.kill();
    throw error;
  }
  await closed;
  return hasStarted ? { signalCode: child.signalCode, exitCode: child.exitCode, stderr } : undefined;
}

async function* messagesIn(stream: Readable): AsyncGenerator<Buffer> {
  let chunks: Buffer[] = [];
  let received = 0;
  let needed = LENGTH_BYTES;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    received += chunk.length;
    if (received < needed) continue;
    let rest = Buffer.concat(chunks);
    while (rest.length >= (needed = sizeOfFirst(rest))) {
      yield rest.subarray(LENGTH_BYTES, needed);
      rest = rest.subarray(needed);
    }
    [chunks, received] = [[rest], rest.length];
  }
}

/** As far as these bytes tell. */
function sizeOfFirst(bytes: Buffer): number {
  return LENGTH_BYTES + (bytes.length < LENGTH_BYTES ? 0 : bytes.readUInt32BE());
}

/** In the child. */
export function readJob(): unknown {
  return deserialize(readFileSync(0));
}

/** In the child. It throws if the parent is gone. */
export function sendToParent(value: unknown): void {
  const body = serialize(value);
  const message = Buffer.concat([Buffer.alloc(LENGTH_BYTES), body]);
  message.writeUInt32BE(body.length);
  for (let sent = 0; sent < message.length;) sent += writeSync(MESSAGES_FD, message, sent);
}
