/** The exit codes, which are ESLint's. */
export const EXIT = { clean: 0, problems: 1, failed: 2 } as const;

/** A mistake that the user can put right. It is shown as one line, with no stack. */
export class UserError extends Error {}

export function complain(message: string): void {
  console.error(`headgate: ${message}`);
}

export function causeOf(error: unknown): string {
  return String(error instanceof Error ? error.message : error)
    .trim()
    .split("\n", 1)
    .join("");
}
