/** The exit codes, which are ESLint's. */
export const EXIT = { clean: 0, problems: 1, failed: 2 } as const;

/** A file's name or code may hold characters that would start a new line or steer the terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u{${character.charCodeAt(0).toString(16)}}`,
  );
}

export function complain(message: string): void {
  console.error(`headgate: ${printable(message)}`);
}
