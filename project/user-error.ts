/** A mistake that the user can put right. It is shown as one line, with no stack. */
export class UserError extends Error {}

export function causeOf(error: unknown): string {
  return String(error instanceof Error ? error.message : error)
    .trim()
    .split("\n", 1)
    .join("");
}
