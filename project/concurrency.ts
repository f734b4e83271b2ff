// The number that a fix writes fits what the tasks take.

export const RESOURCES = ["query", "process", "request", "file"] as const;
export type Resource = (typeof RESOURCES)[number];

/** One number for every call, or one for each resource. `default` is for work of no known kind. */
export type Concurrency = number | Partial<Record<Resource | "default", number>>;

/** Four is below the default pool of Sequelize (5), and of pg and knex (10). */
export const DEFAULT_CONCURRENCY = { query: 4, process: 4, request: 16, file: 16, default: 16 };

/** A task that takes several resources gets the smallest of their numbers. */
export function limitFor(resources: readonly Resource[], concurrency: Concurrency): number {
  if (typeof concurrency === "number") return concurrency;
  const keys = resources.length > 0 ? resources : (["default"] as const);
  return Math.min(...keys.map((key) => concurrency[key] ?? DEFAULT_CONCURRENCY[key]));
}
