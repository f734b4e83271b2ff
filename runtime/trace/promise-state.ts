import { inspect } from "node:util";

export type State = "pending" | "fulfilled" | "rejected" | "starved";

const AT_A_GLANCE = { depth: 0, customInspect: false, showProxy: true, colors: false, maxStringLength: 200 };
/** How pg, knex, Sequelize, Prisma, generic-pool and the servers say that no connection was to be had. */
const NO_CONNECTION =
  /(pool|connect|acquir|resource).*timed? ?out|timed? ?out.*(pool|connect|acquir)|too many (clients|connections)/i;

/** A handler would cut the async stack of the program's errors, and hide an unhandled rejection. This adds none. */
export function stateOf(promise: object): State {
  const [, state, reason = ""] = /^[^{]*\{\s*<(pending|rejected)>(.{0,300})/.exec(inspect(promise, AT_A_GLANCE)) ?? [];
  if (state === "rejected" && NO_CONNECTION.test(reason)) return "starved";
  return (state as State | undefined) ?? "fulfilled";
}
