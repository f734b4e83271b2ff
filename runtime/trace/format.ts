// The lines of a trace file, which docs/trace.md describes. project/trace/ reads them.

export const KINDS = ["files", "sockets", "processes", "timers"] as const;
export type Counts = Record<(typeof KINDS)[number], number>;

export interface Header {
  format: "headgate-trace";
  version: 1;
  cwd: string;
  /** In milliseconds since 1970. */
  started: number;
}

/** Lines and columns count from 1. */
export interface Frame {
  file: string;
  line: number;
  column: number;
  /** The SHA-256 of the text that the line and the column count in. */
  hash?: string;
}

export interface Place {
  id: number;
  at: Frame;
  /** For the longest list: the frame below `at`, and the nearest one outside node_modules. */
  caller?: Frame;
  user?: Frame;
  calls: number;
  longest: number;
  /** The most in flight in the thread while a call was open. */
  peak: Counts;
  /** The same, less what is put down to a call at another place. */
  own: Counts;
  /** A call was open together with one at another place. */
  overlapped: boolean;
  /** A call did not fulfil within the turn of the event loop in which it was made. */
  waited: boolean;
  /** A call was rejected because a pool had no connection for it. */
  starved: boolean;
  /** A call was open when this was written. */
  open: boolean;
}

/** The longest of the lists that were too short for a closer look. */
export interface ShortLists {
  id: 0;
  longestShort: number;
}
