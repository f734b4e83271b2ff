// What standard error shows of one run of the tests, whose own output is hidden.
const ERASE_LINE = "\r\x1b[K";
const REDRAW_MS = 1000;
/** A log gets a line after the first pause, and then after ever longer ones. */
const FIRST_PAUSE_MS = 2000;
const LONGEST_PAUSE_MS = 30_000;
const LOG_WIDTH = 120;

/** Shows the time and the command's latest line until the returned function is given the outcome. */
export function showRun(title: string, latestLine: () => string): (outcome: string) => void {
  const { stderr } = process;
  const isTerminal = stderr.isTTY && process.env.TERM !== "dumb";
  const start = performance.now();
  const seconds = (digits: number): string => `${((performance.now() - start) / 1000).toFixed(digits)} s`;
  let timer: NodeJS.Timeout;
  const showAfter = (pause: number): void => {
    timer = setTimeout(() => {
      const line = [`  running for ${seconds(0)}`, latestLine()].filter(Boolean).join(" | ");
      stderr.write(
        isTerminal ? ERASE_LINE + line.slice(0, (stderr.columns || LOG_WIDTH) - 1) : `${line.slice(0, LOG_WIDTH)}\n`,
      );
      showAfter(isTerminal ? pause : Math.min(pause * 2, LONGEST_PAUSE_MS));
    }, pause);
  };
  stderr.write(`${title}\n`);
  showAfter(isTerminal ? REDRAW_MS : FIRST_PAUSE_MS);
  return (outcome) => {
    clearTimeout(timer);
    stderr.write(`${isTerminal ? ERASE_LINE : ""}  ${outcome} in ${seconds(1)}\n`);
  };
}
