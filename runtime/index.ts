export { createBudget, type Budget } from "./budget.js";
export { createLimiter, type Limiter, type LimiterOptions } from "./limiter.js";
export { mapLimit, mapSettledLimit } from "./map-limit.js";
export type { MapOptions } from "./run-items.js";
export { streamLimit, type StreamOptions } from "./stream-limit.js";
