import { inspect } from "node:util";

export type State = "pending" | "fulfilled" | "rejected" | "starved";

const AT_A_GLANCE = { depth: 0, customInspect: false, showProxy: true, colors: false, maxStringLength: 200 };
/** How pg, knex, Sequelize, Prisma, generic-pool and the servers say that no connection was to be had. */
const NO_CONNECTION =
  /(pool|connect|acquir|resource).*timed? ?out|timed? ?out.*(pool|connect|acquir)|too many (clients|connections)/i;

/** A handler would cut the async stack of the program's errors, and hide an unhandled rejection. This adds none. */
export function stateOf(promise: object): State {
  const state = /^[^{]*\{\s*<(pending|rejected)>/.exec(inspect(promise, AT_A_GLANCE))?.[1];
  if (state !== "rejected") return state ? "pending" : "fulfilled";
  // An error that has properties shows its message only at this depth.
  const [, reason = ""] = /<rejected>(.{0,300})/.exec(inspect(promise, { ...AT_A_GLANCE, depth: 1 })) ?? [];
  return NO_CONNECTION.test(reason) ? "starved" : "rejected";
}
