const REDRAW_INTERVAL_MS = 50;
const ERASE_LINE = "\r\x1b[K";

/** A line on standard error that is redrawn in place. It shows only on a terminal. */
export function createProgress(total: number) {
  const isShown = process.stderr.isTTY && process.env.TERM !== "dumb";
  let drawnAt = -Infinity;
  return {
    show(done: number): void {
      if (!isShown || performance.now() - drawnAt < REDRAW_INTERVAL_MS) return;
      drawnAt = performance.now();
      process.stderr.write(`${ERASE_LINE}Checking file ${done + 1} of ${total}`);
    },
    erase(): void {
      if (isShown) process.stderr.write(ERASE_LINE);
    },
  };
}
