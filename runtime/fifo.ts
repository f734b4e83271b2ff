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

  pop(): Item | undefined {
    return this.length ? this.items.pop() : undefined;
  }

  shift(): Item | undefined {
    if (!this.length) return undefined;
    const item = this.items[this.head];
    this.items[this.head++] = undefined;
    if (this.head > 1024 && this.head > 4 * this.length) this.asArray();
    return item;
  }

  unshift(item: Item): void {
    if (!this.head) {
      this.head = this.length + 1;
      this.items = new Array<Item | undefined>(this.head).concat(this.items);
    }
    this.items[--this.head] = item;
  }

  /** The backing array itself, for any other operation. It is valid until the next `shift` or `unshift`. */
  asArray(): Item[] {
    if (this.head) this.items.splice(0, this.head);
    this.head = 0;
    return this.items as Item[];
  }
}
