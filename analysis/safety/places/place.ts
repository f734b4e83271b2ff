// A place is where state lives: a variable, a property or an entry. It is plain data, and means the same in any file.
import type { Node } from "../../syntax/expressions.js";
import type { Source } from "../../syntax/source.js";

/** What a value is known to be, from the expression that made it. */
export type Sort = "timer" | "signal" | "time" | "iterator" | "resolver" | "module" | "package";

/** Where a chain of property reads starts. */
export interface Root {
  id: string;
  /** The file and position of the code that makes it, if any does. */
  made?: [file: string, position: number];
  /** Set where it stands for what a function or a loop is given: a parameter, or `this`. */
  given?: { owner: string; slot: number };
  sort?: Sort;
}

/** A value that is worked out from places, as literals and operators with those places between them. */
export interface Formula {
  id: string;
  parts: Part[];
}
export type Part = string | Place;

export type Key = string | Formula;

export interface Place {
  id: string;
  root: Root;
  path: Key[];
  /** How many steps of the path were read beforehand, into a variable or an argument. A change to those goes unseen. */
  held: number;
  /** It was reached through a call, which may as well have made something new. */
  isFetched?: boolean;
}

/** Marks in a formula: many inputs may give one value; the value is new each time; a number was added; a call made it. */
export const LOSSY = "~";
export const UNIQUE = "!";
export const SHIFTED = "+";
export const CALLED = "()";
/** Starts a literal in a formula. */
export const LITERAL = "'";

export const ANY: Formula = { id: "(~)", parts: [LOSSY] };
/** The entry that `push` adds. */
export const NEW_ENTRY: Formula = { id: "(!)", parts: [UNIQUE] };

const MAX_PATH = 10;
const MAX_FORMULA = 600;

export function formulaOf(parts: Part[]): Formula {
  const id = `(${parts.map((part) => (typeof part === "string" ? part : part.id)).join(" ")})`;
  return id.length > MAX_FORMULA ? { id: "(~ long)", parts: [LOSSY] } : { id, parts };
}

export function keyFrom(parts: Part[]): Key {
  const [only] = parts;
  return parts.length === 1 && typeof only === "string" && only.startsWith(LITERAL) ? only.slice(1) : formulaOf(parts);
}

export function idOf(key: Key): string {
  return typeof key === "string" ? `.${key}` : key.id;
}

export function placesIn({ parts }: Formula): Place[] {
  return parts.filter((part) => typeof part !== "string");
}

export function placeAt(root: Root, path: Key[] = []): Place {
  return extend({ id: root.id, root, path: [], held: 0 }, path);
}

export function extend(place: Place, keys: Key[]): Place {
  if (keys.length === 0) return place;
  const path = [...place.path];
  let { id } = place;
  for (const key of keys) {
    // In `for (const [key, value] of map)`, the value is the entry itself.
    if (path.length === MAX_PATH || (key === "1" && path.at(-1) === ANY)) continue;
    path.push(key);
    id += idOf(key);
  }
  return { ...place, id, path };
}

/** The place as it is reached from a variable that holds all but its last `unread` steps. */
export function heldBut(unread: number, place: Place): Place {
  const held = place.path.length - unread;
  return held > place.held ? { ...place, held } : place;
}

export function fetched(place: Place): Place {
  return { ...place, isFetched: true };
}

export function withPath(place: Place, path: Key[]): Place {
  return extend({ ...place, id: place.root.id, path: [] }, path);
}

export function parentOf(place: Place): Place {
  return withPath(place, place.path.slice(0, -1));
}

/** Whether one place is the other, or lies within it, by the same keys. */
export function isWithin(inner: Place, outer: Place): boolean {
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
export function madeAt(node: Node, source: Source, sort?: Sort): Root {
  return { id: ownerIdOf(node, source), made: [source.path, node.range[0]], sort };
}

export function givenTo(owner: Node, slot: number, source: Source): Root {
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
  return { id: `${fileNumber(file)}:exports`, sort: "module" };
}

export const GLOBALS: Root = { id: "globals", sort: "module" };
/** Files, by their paths. */
export const FILES: Root = { id: "files" };
/** A delay is recorded as a key of this, so that calls fill in its parameters like those of any key. */
export const CLOCK: Root = { id: "clock" };
/** What tells one task from the others. */
export const ITEM: Root = { id: "item" };
export const INDEX: Root = { id: "index" };

export function isMadeIn({ made }: Root, code: Node, source: Source): boolean {
  return !!made && made[0] === source.path && code.range[0] <= made[1] && made[1] < code.range[1];
}
