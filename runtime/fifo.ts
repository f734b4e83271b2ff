/** A list that takes constant time at either end. `Array.prototype.shift` is linear on long arrays. */
export class Fifo<Item> {
  private items: (Item | undefined)[] = [];
  private head = 0;

  get length(): number {
    return this.items.length - this.head;
  }

  get first(): Item | undefined {
    return this.items[this.head];
  }

  push(item: Item): void {
    this.items.push(item);
  }

  /** Returns the new length, as does `unshiftAll`. */
  pushAll(added: readonly Item[]): number {
    for (let index = 0; index < added.length; index++) this.items.push(added[index]);
    return this.items.length - this.head;
  }

  pop(): Item | undefined {
    return this.length ? this.items.pop() : undefined;
  }

  shift(): Item | undefined {
    const { items, head } = this;
    if (head === items.length) return undefined;
    const item = items[head];
    items[this.head++] = undefined;
    if (head > 1024 && head > 0.8 * items.length) this.asArray();
    return item;
  }

  unshiftAll(added: readonly Item[]): number {
    if (this.head < added.length) {
      const room = this.length + added.length;
      this.items = new Array<Item | undefined>(room).concat(this.items);
      this.head += room;
    }
    for (let index = added.length; index--;) this.items[--this.head] = added[index];
    return this.length;
  }

  /** The backing array itself, for any other operation. It is valid until the next `shift` or `unshiftAll`. */
  asArray(): Item[] {
    if (this.head) this.items.splice(0, this.head);
    this.head = 0;
    return this.items as Item[];
  }
}
