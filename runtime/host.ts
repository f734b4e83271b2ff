interface Host {
  setTimeout(callback: () => void, delay: number): unknown;
  clearTimeout(timer: unknown): void;
  performance?: { now(): number };
}

/** The globals that every JavaScript host has but the language's own types lack. */
export const host = globalThis as unknown as Host;
