import { readFileSync, statSync } from "node:fs";
import { decode, type Decoded } from "./encoding.js";
import { causeOf } from "./user-error.js";

/** A larger file is refused unread. */
export const MAX_SOURCE_BYTES = 16 * 1024 * 1024;

export type SourceFile =
  | (Extract<Decoded, { kind: "text" }> & { bytes: Buffer })
  /** Its encoding is one that cannot be written back. */
  | Extract<Decoded, { kind: "unreadable" }>
  /** It is missing, forbidden or too large. */
  | { kind: "refused"; cause: string };

const inMegabytes = (bytes: number): string => `${Math.ceil((bytes / 1024 / 1024) * 10) / 10} MB`;

/** A file that may be written back: its text, with any byte-order mark, and the bytes that `replaceFile` expects. */
export function readSource(path: string, maxBytes = MAX_SOURCE_BYTES): SourceFile {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return { kind: "refused", cause: "it is not a regular file" };
    if (stats.size > maxBytes) {
      return { kind: "refused", cause: `it has ${inMegabytes(stats.size)}, and the limit is ${inMegabytes(maxBytes)}` };
    }
    const bytes = readFileSync(path);
    const decoded = decode(bytes);
    return decoded.kind === "text" ? { ...decoded, bytes } : decoded;
  } catch (error) {
    return { kind: "refused", cause: causeOf(error) };
  }
}
