// An abstract location is where state lives: a variable, a property or an entry. It is plain data, and means the same in any file.
import type { Node } from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";

/** What a value is known to be, from the expression that made it. */
export type ValueKind = "timer" | "signal" | "time" | "iterator" | "resolver" | "module" | "package";

/** Where a chain of property reads starts. */
export interface Root {
  id: string;
  /** The file and position of the code that makes it, if any does. */
  made?: [file: string, position: number];
  /** Set where it stands for what a function or a loop is given: a parameter, or `this`. */
  given?: { owner: string; slot: number };
  valueKind?: ValueKind;
}

/** A value that is worked out from locations, as literals and operators with those locations between them. */
export interface SymbolicValue {
  id: string;
  terms: Term[];
}
export type Term = string | AbstractLocation;

export type Key = string | SymbolicValue;

export interface AbstractLocation {
  id: string;
  root: Root;
  path: Key[];
  /** How many steps of the path were read beforehand, into a variable or an argument. A change to those goes unseen. */
  captured: number;
  /** It was reached through a call, which may as well have made something new. */
  isFetched?: boolean;
}

/** Marks in a symbolic value: many inputs may give one value; the value is new each time; a number was added; a call made it. */
export const LOSSY = "~";
export const UNIQUE = "!";
export const SHIFTED = "+";
export const CALLED = "()";
/** It is the result of a promise. */
export const AWAITED = "...";
/** Starts a literal in a symbolic value. */
export const LITERAL = "'";

export const ANY: SymbolicValue = { id: "(~)", terms: [LOSSY] };
/** The entry that `push` adds. */
export const NEW_ENTRY: SymbolicValue = { id: "(!)", terms: [UNIQUE] };

const MAX_PATH = 10;
const MAX_SYMBOLIC_LENGTH = 600;

export function symbolicValue(terms: Term[]): SymbolicValue {
  const id = `(${terms.map((term) => (typeof term === "string" ? term : term.id)).join(" ")})`;
  return id.length > MAX_SYMBOLIC_LENGTH ? { id: "(~ long)", terms: [LOSSY] } : { id, terms };
}

export function keyFrom(terms: Term[]): Key {
  const [only] = terms;
  return terms.length === 1 && typeof only === "string" && only.startsWith(LITERAL)
    ? only.slice(1)
    : symbolicValue(terms);
}

export function idOf(key: Key): string {
  return typeof key === "string" ? `.${key}` : key.id;
}

export function locationsIn({ terms }: SymbolicValue): AbstractLocation[] {
  return terms.filter((term) => typeof term !== "string");
}

/** In place of spreading, which gives locations many hidden classes and slows all code that reads them. */
function create(id: string, root: Root, path: Key[], captured: number, isFetched?: boolean): AbstractLocation {
  return { id, root, path, captured, isFetched };
}

export function locationAt(root: Root, path: Key[] = []): AbstractLocation {
  return extend(create(root.id, root, [], 0), path);
}

export function extend(location: AbstractLocation, keys: Key[]): AbstractLocation {
  if (keys.length === 0) return location;
  const path = [...location.path];
  let { id } = location;
  for (const key of keys) {
    // In `for (const [key, value] of map)`, the value is the entry itself.
    if (path.length === MAX_PATH || (key === "1" && path.at(-1) === ANY)) continue;
    path.push(key);
    id += idOf(key);
  }
  return create(id, location.root, path, location.captured, location.isFetched);
}

/** The location as it is reached from a variable that holds all but its last `unread` steps. */
export function capturedBut(unread: number, location: AbstractLocation): AbstractLocation {
  const captured = location.path.length - unread;
  return captured > location.captured
    ? create(location.id, location.root, location.path, captured, location.isFetched)
    : location;
}

export function fetched(location: AbstractLocation): AbstractLocation {
  return create(location.id, location.root, location.path, location.captured, true);
}

export function withPath(location: AbstractLocation, path: Key[]): AbstractLocation {
  return extend(create(location.root.id, location.root, [], location.captured, location.isFetched), path);
}

export function parentOf(location: AbstractLocation): AbstractLocation {
  return withPath(location, location.path.slice(0, -1));
}

/** Whether one location is the other, or lies within it, by the same keys. */
export function isWithin(inner: AbstractLocation, outer: AbstractLocation): boolean {
  return (
    inner.root.id === outer.root.id &&
    outer.path.length <= inner.path.length &&
    outer.path.every((key, index) => idOf(key) === idOf(inner.path[index]!))
  );
}

/** Numbers keep the ids short. */
const fileNumbers = new Map<string, number>();

function fileNumber(file: string): number {
  if (!fileNumbers.has(file)) fileNumbers.set(file, fileNumbers.size);
  return fileNumbers.get(file)!;
}

export function ownerIdOf({ range }: Node, source: Source): string {
  return `${fileNumber(source.path)}:${range[0]}-${range[1]}`;
}

/** The value that an expression makes, or the variable that a name declares. */
export function allocatedAt(node: Node, source: Source, valueKind?: ValueKind): Root {
  return { id: ownerIdOf(node, source), made: [source.path, node.range[0]], valueKind };
}

export function parameterRoot(owner: Node, slot: number, source: Source): Root {
  const id = ownerIdOf(owner, source);
  return { id: `${id}#${slot}`, made: [source.path, owner.range[0]], given: { owner: id, slot } };
}

export const THIS_SLOT = -1;
/** Stands for one run of a function or one round of a loop. What is new in each run is `UNIQUE` to its caller. */
export const RUN_SLOT = -2;

/** One root serves a whole file, since each call of a method replaces it with that call's receiver. */
export function thisIn(source: Source): Root {
  const owner = `${fileNumber(source.path)}:this`;
  return { id: owner, given: { owner, slot: THIS_SLOT } };
}

export function exportsOf(file: string): Root {
  return { id: `${fileNumber(file)}:exports`, valueKind: "module" };
}

export const GLOBALS: Root = { id: "globals", valueKind: "module" };
/** Files, by their paths. */
export const FILES: Root = { id: "files" };
/** A delay is recorded as a key of this, so that calls fill in its parameters like those of any key. */
export const CLOCK: Root = { id: "clock" };
/** What tells one task from the others. */
export const ITEM: Root = { id: "item" };
export const INDEX: Root = { id: "index" };

export function isAllocatedIn({ made }: Root, code: Node, source: Source): boolean {
  return !!made && made[0] === source.path && code.range[0] <= made[1] && made[1] < code.range[1];
}

export function isConstant({ terms }: SymbolicValue): boolean {
  return terms.every((term) => typeof term === "string" && term.startsWith(LITERAL));
}

const EMPTY_IDS = new Set(["(~)", ...["", "null", "false", "0"].map((text) => `(${LITERAL}${text})`)]);

/** Whether a value may be one that clears a location. `undefined` and `[]` are like any value that is worked out from nothing. */
export function isEmpty({ id }: SymbolicValue): boolean {
  return EMPTY_IDS.has(id);
}

/** Whether a value is worked out from what a location held, as a sum is. */
export function isBuiltOn(value: SymbolicValue, location: AbstractLocation): boolean {
  const collection = typeof location.path.at(-1) === "string" ? undefined : parentOf(location).id;
  return locationsIn(value).some((input) => isWithin(input, location) || input.id === collection);
}
