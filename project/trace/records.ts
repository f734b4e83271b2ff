// What a line of a trace file holds, as docs/trace.md gives it. A file may come from anywhere, so each field is checked.
import { asObject, isObject } from "../json-file.js";

export const KINDS = ["files", "sockets", "processes", "timers"] as const;
export type Kind = (typeof KINDS)[number];
export type Counts = Record<Kind, number>;

export interface Header {
  cwd: string;
  started: number;
}

export interface Frame {
  file: string;
  line: number;
  column: number;
  hash?: string;
}

export interface PlaceRecord {
  at: Frame;
  caller?: Frame;
  user?: Frame;
  calls: number;
  longest: number;
  peak: Counts;
  own: Counts;
  overlapped: boolean;
  waited: boolean;
  starved: boolean;
  open: boolean;
}

export const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

export function countsBy(countOf: (kind: Kind) => number): Counts {
  return Object.fromEntries(KINDS.map((kind) => [kind, countOf(kind)])) as Counts;
}

function asCounts(value: unknown): Counts | undefined {
  if (!isObject(value) || !KINDS.every((kind) => isCount(value[kind]))) return undefined;
  return countsBy((kind) => value[kind] as number);
}

function asFrame(value: unknown): Frame | undefined {
  const { file, line, column, hash } = asObject(value);
  if (typeof file !== "string" || !file || !isCount(line) || !isCount(column)) return undefined;
  return { file, line, column, hash: typeof hash === "string" ? hash : undefined };
}

export function asPlaceRecord(value: unknown): PlaceRecord | undefined {
  const given = asObject(value);
  const { calls, longest } = given;
  const [at, peak, own] = [asFrame(given.at), asCounts(given.peak), asCounts(given.own)];
  if (!at || !peak || !own || !isCount(calls) || !isCount(longest)) return undefined;
  const flags = {
    overlapped: given.overlapped !== false,
    waited: given.waited === true,
    starved: given.starved === true,
    open: given.open === true,
  };
  return { at, caller: asFrame(given.caller), user: asFrame(given.user), calls, longest, peak, own, ...flags };
}
