import type { Outcome } from "./outcome.js";

/** Why a place was sent away unserved: `clear()`, whose outcome is an error, or a backoff that gave up. */
export interface Dismissal extends Outcome {
  gaveUp: boolean;
}

/** A place in a limiter's line. */
export interface Place<Task> {
  readonly tasks: Task[];
  /** How many of `tasks` have had their turn. */
  served: number;
  /** What the next start from this place counts for against a rate. */
  readonly weight: number;
  left: boolean;
  dismissal: Dismissal | undefined;
  previous: Place<Task> | undefined;
  next: Place<Task> | undefined;
  asleep: Promise<Place<Task>> | undefined;
  resolve: ((place: Place<Task>) => void) | undefined;
}

/** A literal and not a class, because V8 learns to allocate a long-lived literal where it need not be copied. */
const createPlace = <Task>(weight: number): Place<Task> => ({
  tasks: [],
  served: 0,
  weight,
  left: false,
  dismissal: undefined,
  previous: undefined,
  next: undefined,
  asleep: undefined,
  resolve: undefined,
});

/** Whatever is chained on this promise runs in the async context of whoever chained it, not of whoever wakes it. */
export function sleep<Task>(place: Place<Task>): Promise<Place<Task>> {
  return place.asleep ?? fallAsleep(place);
}

/** Apart from `sleep`, which would otherwise allocate this closure's context for every task. */
function fallAsleep<Task>(place: Place<Task>): Promise<Place<Task>> {
  return (place.asleep = new Promise((resolve) => (place.resolve = resolve)));
}

export function wake<Task>(place: Place<Task>): void {
  place.resolve?.(place);
  place.asleep = place.resolve = undefined;
}

/** A doubly linked list, so that a place can leave from the middle and be collected. */
export class WaitingLine<Task> {
  first: Place<Task> | undefined = undefined;
  last: Place<Task> | undefined = undefined;

  /** Adds a place at the end, or just ahead of `next`. */
  join(weight = 1, next?: Place<Task>): Place<Task> {
    const place = createPlace<Task>(weight);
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
      wake(place);
    }
  }

  private link(previous: Place<Task> | undefined, next: Place<Task> | undefined): void {
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.last = previous;
  }
}
