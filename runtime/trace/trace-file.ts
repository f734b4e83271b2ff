import { existsSync, mkdirSync, openSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Header, Place, ShortLists } from "./format.js";

/** Room for a line's numbers to gain digits. */
const SPARE_BYTES = 64;

interface Slot {
  position: number;
  size: number;
  text: string;
}

/** Node's own `recursive` never returns where a file system refuses a new folder with ENOENT. */
function makeFolder(folder: string): void {
  if (existsSync(folder)) return;
  if (dirname(folder) !== folder) makeFolder(dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    // Another process may have been first.
    if (!existsSync(folder)) throw error;
  }
}

/**
 * One thread's trace. It is opened at once, because no descriptor may be left later. Each record is overwritten where
 * it stands, so the file grows only with the number of places, and is whole whenever the process dies.
 */
export class TraceFile {
  readonly #descriptor: number;
  readonly #slots = new Map<number, Slot>();
  #end: number;

  constructor(folder: string) {
    const header: Header = { format: "headgate-trace", version: 1, cwd: process.cwd(), started: Date.now() };
    // Containers share process ids, and threads do too.
    const name = [header.started, process.pid, Math.random().toString(36).slice(2, 10)].join("-");
    makeFolder(folder);
    this.#descriptor = openSync(join(folder, `${name}.jsonl`), "wx");
    this.#end = writeSync(this.#descriptor, `${JSON.stringify(header)}\n`);
  }

  /** A record that outgrows its line gets a new one. Of two lines with one id, the later counts. */
  write(record: Place | ShortLists): void {
    const text = JSON.stringify(record);
    let slot = this.#slots.get(record.id);
    if (slot?.text === text) return;
    const bytes = Buffer.byteLength(text);
    if (!slot || bytes >= slot.size) {
      slot = { position: this.#end, size: bytes + (slot?.size ?? SPARE_BYTES), text };
      this.#slots.set(record.id, slot);
      this.#end += slot.size;
    }
    slot.text = text;
    writeSync(this.#descriptor, `${text}${" ".repeat(slot.size - bytes - 1)}\n`, slot.position);
  }
}
