import { join } from "node:path";
import { entriesIn, exists, isFolder, realPath, unlessFailing } from "../disk.js";
import { asObject } from "../json-file.js";
import { readSource } from "../source-file.js";
import { UserError } from "../user-error.js";
import { counted } from "../wording.js";
import { asPlaceRecord, isCount, type Header, type PlaceRecord } from "./records.js";

const FORMAT = "headgate-trace";
const VERSION = 1;
const MAX_BYTES = 64 * 1024 * 1024;

/** What the probe saw in one process or worker. */
export interface Thread extends Header {
  places: Map<number, PlaceRecord>;
  /** The longest of the lists that have no place. */
  longestShort: number;
}

export interface Traces {
  threads: Thread[];
  /** What is wrong with each file that was not read whole. */
  faults: { file: string; fault: string }[];
}

/** Reads each file, and each file at any depth in each folder, once. */
export function readTraces(locations: string[]): Traces {
  const missing = locations.find((location) => !exists(location));
  if (missing) throw new UserError(`${JSON.stringify(missing)} does not exist. Give the folder that holds the traces.`);
  const traces: Traces = { threads: [], faults: [] };
  for (const file of new Set(locations.flatMap(filesAt).map(realPath))) {
    const read = readSource(file, MAX_BYTES);
    const { threads, fault } = read.kind === "text" ? parseTrace(read.text) : skipped(read.cause);
    traces.threads.push(...threads);
    if (fault) traces.faults.push({ file, fault });
  }
  return traces;
}

function filesAt(location: string): string[] {
  if (!isFolder(location)) return [location];
  return entriesIn(location)
    .flatMap((entry) => (entry.isDirectory() ? filesAt(join(location, entry.name)) : join(location, entry.name)))
    .sort();
}

interface Parsed {
  threads: Thread[];
  fault?: string;
}

const skipped = (cause: string): Parsed => ({ threads: [], fault: `was skipped: ${cause}` });

/** Several files may have been joined into one, so each header starts a thread. */
export function parseTrace(text: string): Parsed {
  // `trim` also takes off a byte-order mark.
  const lines = text.split(/[\r\n]+/).flatMap((line) => line.trim() || []);
  if (lines.length === 0) return skipped("it is empty");
  const threads: Thread[] = [];
  let damaged = 0;
  for (const line of lines) {
    const record = asObject(unlessFailing(() => JSON.parse(line)));
    if (record.format === FORMAT) {
      const { version, cwd, started } = record;
      if (version !== VERSION) {
        return skipped(`it has version ${JSON.stringify(version)} of the format, and this Headgate reads ${VERSION}`);
      }
      const header = { cwd: typeof cwd === "string" ? cwd : "", started: isCount(started) ? started : 0 };
      threads.push({ ...header, places: new Map(), longestShort: 0 });
      continue;
    }
    const thread = threads.at(-1);
    if (!thread) return skipped("it does not start as a trace does");
    const place = asPlaceRecord(record);
    if (place && isCount(record.id)) thread.places.set(record.id, place);
    else if (isCount(record.longestShort)) thread.longestShort = record.longestShort;
    else damaged++;
  }
  if (damaged === 0) return { threads };
  return { threads, fault: `is cut short or damaged. It was read without ${counted(damaged, "line")}` };
}
