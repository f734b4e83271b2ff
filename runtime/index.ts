export type { BackoffOptions } from "./backoff.js";
export { createBudget, type Budget } from "./budget.js";
export { createLimiter } from "./limiter.js";
export type { Limiter, LimiterOptions, TaskOptions } from "./limiter-types.js";
export { mapLimit, mapSettledLimit } from "./map-limit.js";
export type { MapOptions } from "./map-options.js";
export { streamLimit, type StreamOptions } from "./stream-limit.js";
