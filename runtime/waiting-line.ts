/** A place in a limiter's line. */
export class Place<Task> {
  readonly tasks: Task[] = [];
  /** How many of `tasks` have had their turn. */
  served = 0;
  /** What the next start from this place counts for against a rate. */
  weight = 1;
  left = false;
  cleared: Error | undefined = undefined;
  next: Place<Task> | undefined = undefined;
  /** The place that was last inserted before this one. */
  inserted: Place<Task> | undefined = undefined;
  asleep: Promise<Place<Task>> | undefined = undefined;
  private resolve: ((place: Place<Task>) => void) | undefined = undefined;

  /** Whatever is chained on this promise runs in the async context of whoever chained it, not of whoever wakes it. */
  sleep(): Promise<Place<Task>> {
    return (this.asleep ??= new Promise((resolve) => (this.resolve = resolve)));
  }

  wake(): void {
    this.resolve?.(this);
    this.asleep = this.resolve = undefined;
  }
}

/** A linked list of places. One that has left stays linked until it reaches the front, and is never `first`. */
export class WaitingLine<Task> {
  first: Place<Task> | undefined = undefined;
  last: Place<Task> | undefined = undefined;

  join(weight = 1): Place<Task> {
    const place = new Place<Task>();
    place.weight = weight;
    if (this.last) this.last.next = place;
    else this.first = place;
    return (this.last = place);
  }

  /** Gives a task that woke too early a place of its own. `place` was first when it woke. */
  insertBefore(place: Place<Task>, task: Task): Place<Task> {
    const own = new Place<Task>();
    own.tasks.push(task);
    own.next = place;
    if (place.inserted) place.inserted.next = own;
    else this.first = own;
    return (place.inserted = own);
  }

  leave(place: Place<Task>): void {
    place.left = true;
    while (this.first?.left) this.first = this.first.next;
    if (!this.first) this.last = undefined;
  }

  clear(reason: Error): void {
    for (; this.first; this.first = this.first.next) {
      this.first.cleared = reason;
      this.first.wake();
    }
    this.last = undefined;
  }
}
