export { createBudget, type Budget } from "./budget.js";
export { mapLimit, mapSettledLimit } from "./map-limit.js";
export type { MapOptions } from "./run-items.js";
