/* eslint-disable @typescript-eslint/no-explicit-any -- code written against the original's types relies on `any` */
import { checkFunction } from "../limit.js";

type Listener = (...args: any[]) => unknown;
type EventName = string | symbol;

/** The host's own type where the project has one (from the DOM library or Node's types), so that ours extends it. */
type HostType<Name extends string> = typeof globalThis extends Record<Name, { prototype: infer Type }> ? Type : object;

type ListenerOptions = boolean | { capture?: boolean; once?: boolean; passive?: boolean; signal?: any };

interface Target {
  addEventListener(name: string, listener: any, options?: ListenerOptions): void;
  removeEventListener(name: string, listener: any, options?: ListenerOptions): void;
  dispatchEvent(event: object): boolean;
}

// A host without these two can still use `on`.
const { Event: HostEvent = Object, EventTarget: HostTarget = Object } = globalThis as Record<string, unknown>;
const BaseEvent = HostEvent as new (name: string) => HostType<"Event"> & { readonly type: string };
const BaseTarget = HostTarget as new () => Target;

export class QueueEvent<Name extends string = string, Detail = any> extends BaseEvent {
  readonly detail: Detail;

  constructor(name: Name, detail: Detail) {
    super(name);
    this.detail = detail;
  }
}

export type DetailListener<Name extends string, Details> =
  | ((event: QueueEvent<Name, Name extends keyof Details ? Details[Name] : any>) => unknown)
  | { handleEvent(event: QueueEvent<Name, Name extends keyof Details ? Details[Name] : any>): unknown };

interface Registration {
  listener: Listener;
  once: boolean;
  spent?: boolean;
}

/** Who listens to a queue. The queue and its base class share it, where a subclass's names cannot collide with it. */
export class Audience {
  /** Each list is replaced, never changed, so that a listener may add or remove others while it runs. */
  readonly registrations = new Map<EventName, Registration[]>();
  /** An event object is made only for the names that `addEventListener` has been given. */
  readonly targeted = new Set<string>();
  /** Whether the user has shown, by calling `on` or the like, that the code was written for version 6 or older. */
  emitterStyle = false;
  /** Whether the user has ever added a listener. */
  observed = false;

  registered(name: EventName): Registration[] {
    return this.registrations.get(name) ?? [];
  }

  register(name: EventName, entry: Registration, prepend = false): void {
    const others = this.registered(name);
    this.registrations.set(name, prepend ? [entry, ...others] : [...others, entry]);
  }

  unregister(name: EventName, entry: Registration | undefined): void {
    const rest = this.registered(name).filter((other) => other !== entry);
    if (rest.length) this.registrations.set(name, rest);
    else this.registrations.delete(name);
  }
}

/** An `EventTarget` that also has the methods of Node's `EventEmitter`. */
export class QueueEvents<Details> extends BaseTarget {
  readonly #audience: Audience;

  constructor(audience: Audience) {
    super();
    this.#audience = audience;
  }

  override addEventListener<Name extends string>(
    name: Name,
    listener: DetailListener<Name, Details> | null,
    options?: ListenerOptions,
  ): void {
    this.#audience.observed = true;
    this.#audience.targeted.add(name);
    super.addEventListener(name, listener, options);
  }

  on(name: EventName, listener: Listener): this {
    return this.#listen(name, { listener, once: false });
  }

  addListener(name: EventName, listener: Listener): this {
    return this.on(name, listener);
  }

  once(name: EventName, listener: Listener): this {
    return this.#listen(name, { listener, once: true });
  }

  prependListener(name: EventName, listener: Listener): this {
    return this.#listen(name, { listener, once: false }, true);
  }

  prependOnceListener(name: EventName, listener: Listener): this {
    return this.#listen(name, { listener, once: true }, true);
  }

  off(name: EventName, listener: Listener): this {
    const entries = this.#audience.registered(name).filter((entry) => entry.listener === listener);
    this.#audience.unregister(name, entries.pop());
    return this;
  }

  removeListener(name: EventName, listener: Listener): this {
    return this.off(name, listener);
  }

  removeAllListeners(name?: EventName): this {
    if (name === undefined) this.#audience.registrations.clear();
    else this.#audience.registrations.delete(name);
    return this;
  }

  listeners(name: EventName): Listener[] {
    return this.#audience.registered(name).map(({ listener }) => listener);
  }

  listenerCount(name: EventName): number {
    return this.#audience.registrations.get(name)?.length ?? 0;
  }

  eventNames(): EventName[] {
    return [...this.#audience.registrations.keys()];
  }

  /** Does nothing: there is no warning to turn off. */
  setMaxListeners(count: number): this;
  setMaxListeners(): this {
    return this;
  }

  emit(name: EventName, ...args: any[]): boolean {
    const entries = this.#audience.registrations.get(name);
    if (!entries) return false;
    for (const entry of entries) {
      if (entry.spent) continue;
      if (entry.once) {
        entry.spent = true;
        this.#audience.unregister(name, entry);
      }
      entry.listener.apply(this, args);
    }
    return true;
  }

  #listen(name: EventName, entry: Registration, prepend = false): this {
    checkFunction("listener", entry.listener);
    this.#audience.observed = this.#audience.emitterStyle = true;
    this.#audience.register(name, entry, prepend);
    return this;
  }
}
