// May two tasks mean the same location, or does each have one of its own?
import { IDENTITIES, LINKS } from "../guesses/hazards.js";
import {
  INDEX,
  ITEM,
  LITERAL,
  locationsIn,
  LOSSY,
  SHIFTED,
  UNIQUE,
  type AbstractLocation,
  type Key,
  type SymbolicValue,
} from "./locations/location.js";

/** Whether one location may be the other, or lie within it. */
export function mayBeWithin(inner: AbstractLocation, outer: AbstractLocation): boolean {
  return (
    inner.root.id === outer.root.id &&
    outer.path.length <= inner.path.length &&
    outer.path.every((key, index) => {
      const other = inner.path[index]!;
      if (typeof key === "string") return typeof other === "string" ? key === other : mayEqual(other, key);
      return typeof other !== "string" || mayEqual(key, other);
    })
  );
}

/** A computed key is never a private name, and one that is joined from parts has its literal parts in it. */
function mayEqual({ terms }: SymbolicValue, name: string): boolean {
  const texts = terms.filter((term) => typeof term === "string");
  const isJoined = texts.every((text) => text.startsWith(LITERAL) && !/[@\\]/.test(text));
  return !/^#\w+$/.test(name) && (!isJoined || texts.every((text) => name.includes(text.slice(LITERAL.length))));
}

/** What makes a key differ from task to task, if anything does: the index, the item, or its `id`. */
export function identityOf(key: Key): string | undefined {
  if (typeof key === "string" || key.terms.includes(LOSSY)) return undefined;
  const identity = locationsIn(key).find(identifies)?.id;
  return key.terms.includes(UNIQUE) || (identity && key.terms.includes(SHIFTED)) ? key.id : identity;
}

function identifies({ root, path }: AbstractLocation): boolean {
  if (root.id === INDEX.id) return true;
  // In a counted loop, `items[i]` is the item.
  const start = root.id === ITEM.id ? 0 : path.findIndex((key) => identityOf(key) === INDEX.id) + 1;
  if (start === 0 && root.id !== ITEM.id) return false;
  // Of a pair, the first is the key.
  const names = path.slice(path[start] === "1" && path.length > start + 1 ? start + 1 : start);
  const [name] = names;
  return (
    name === undefined || (names.length === 1 && typeof name === "string" && (name === "0" || IDENTITIES.test(name)))
  );
}

/**
 * The step from which two locations, one within the other, are each task's own: 0 for the item itself, and otherwise just
 * after a key that both take from the task's identity.
 */
export function ownFrom(outer: AbstractLocation, inner: AbstractLocation = outer): number | undefined {
  const afterLink = outer.path.slice(0, -1).findLastIndex(isLink) + 1;
  if (outer.root.id === ITEM.id && afterLink === 0) return 0;
  const step = outer.path.findIndex((key, index) => {
    const identity = index >= afterLink && identityOf(key);
    return identity && identity === identityOf(inner.path[index]!);
  });
  return step < 0 ? undefined : step + 1;
}

export function isOwn(outer: AbstractLocation, inner: AbstractLocation = outer): boolean {
  return ownFrom(outer, inner) !== undefined;
}

export function isLink(key: Key): boolean {
  return typeof key === "string" && LINKS.test(key);
}

/** Whether a value is worked out from the task's item or index. */
export function dependsOnTask(symbolic: SymbolicValue): boolean {
  return locationsIn(symbolic).some(isPerTask);
}

export function isPerTask({ root, path }: AbstractLocation): boolean {
  return (
    root.id === ITEM.id || root.id === INDEX.id || path.some((key) => typeof key !== "string" && dependsOnTask(key))
  );
}
