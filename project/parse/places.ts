// `range` and `loc` are worked out when they are read. Few nodes are ever asked, and stored they double a tree's memory.
import type { TSESTree } from "@typescript-eslint/utils";
import type { Lines } from "./lines.js";

export interface Span {
  start: number;
  end: number;
}

/** A token, a comment, or a node of our own making. */
export class Piece implements Span {
  readonly #lines: Lines;
  type: string;
  value: string;
  start: number;
  end: number;

  constructor(type: string, value: string, start: number, end: number, lines: Lines) {
    this.#lines = lines;
    this.type = type;
    this.value = value;
    this.start = start;
    this.end = end;
  }

  get range(): TSESTree.Range {
    return [this.start, this.end];
  }

  get loc(): TSESTree.SourceLocation {
    return this.locOf(this);
  }

  locOf({ start, end }: Span): TSESTree.SourceLocation {
    return { start: this.#lines.positionAt(start), end: this.#lines.positionAt(end) };
  }
}

type PlacedNode = Span & { parent?: PlacedNode | null };

// Babel copies both when it clones a node, before there is a tree. Hence the setters, and the `loc` of nothing.
const PLACES: PropertyDescriptorMap & ThisType<PlacedNode> = {
  range: {
    get() {
      return [this.start, this.end];
    },
    set() {},
  },
  loc: {
    get() {
      const root = rootOf(this);
      return root instanceof Piece ? root.locOf(this) : undefined;
    },
    set() {},
  },
};

function rootOf(node: PlacedNode): PlacedNode {
  while (node.parent) node = node.parent;
  return node;
}

/** Gives `range` and `loc` to every node of Babel's, by way of any one. They all have one class, which is not exported. */
export function givePlacesToNodesLike(node: object): void {
  const prototype = Object.getPrototypeOf(node) as object;
  if (!Object.hasOwn(prototype, "range")) Object.defineProperties(prototype, PLACES);
}
