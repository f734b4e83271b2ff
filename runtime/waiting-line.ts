import type { Outcome } from "./outcome.js";

/** Why a place was sent away unserved: `clear()`, whose outcome is an error, or a backoff that gave up. */
export interface Dismissal extends Outcome {
  gaveUp: boolean;
}

/** A place in a limiter's line. */
export class Place<Task> {
  readonly tasks: Task[] = [];
  /** How many of `tasks` have had their turn. */
  served = 0;
  /** What the next start from this place counts for against a rate. */
  weight = 1;
  left = false;
  dismissal: Dismissal | undefined = undefined;
  previous: Place<Task> | undefined = undefined;
  next: Place<Task> | undefined = undefined;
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

/** A doubly linked list, so that a place can leave from the middle and be collected. */
export class WaitingLine<Task> {
  first: Place<Task> | undefined = undefined;
  last: Place<Task> | undefined = undefined;

  /** Adds a place at the end, or just ahead of `next`. */
  join(weight = 1, next?: Place<Task>): Place<Task> {
    const place = new Place<Task>();
    place.weight = weight;
    this.link(next ? next.previous : this.last, place);
    this.link(place, next);
    return place;
  }

  leave(place: Place<Task>): void {
    if (place.left) return;
    place.left = true;
    this.link(place.previous, place.next);
    place.previous = place.next = undefined;
  }

  dismissAll(dismissal: Dismissal): void {
    for (let place; (place = this.first);) {
      place.dismissal = dismissal;
      this.leave(place);
      place.wake();
    }
  }

  private link(previous: Place<Task> | undefined, next: Place<Task> | undefined): void {
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.last = previous;
  }
}
