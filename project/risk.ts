/** From the highest down. */
export const RISKS = ["high", "medium", "low"] as const;
export type Risk = (typeof RISKS)[number];

/** Sorts the highest first. */
export function byRisk(left: Risk, right: Risk): number {
  return RISKS.indexOf(left) - RISKS.indexOf(right);
}

export function isAtLeast(risk: Risk, minimum: Risk): boolean {
  return byRisk(risk, minimum) <= 0;
}
