/** The globals that hosts have but the language's own types lack. */
interface Host {
  setTimeout(callback: () => void, delay?: number): unknown;
  clearTimeout(timer: unknown): void;
  performance?: { now(): number };
  AbortController: new () => { signal: unknown; abort(): void };
  console?: { warn(message: string): void };
}

export const host = globalThis as unknown as Host;
