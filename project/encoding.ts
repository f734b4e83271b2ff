import { isUtf8 } from "node:buffer";

export type Decoded =
  | { kind: "unreadable"; cause: string }
  | {
      kind: "text";
      /** With its byte-order mark, which ESLint keeps. */
      text: string;
      /** Whether the bytes are in some legacy code page, so that only the ASCII in `text` is known to be right. */
      isLegacy: boolean;
      /** The bytes of a changed text, or nothing if they cannot be known. */
      encode(text: string): Buffer | undefined;
    };

const startsWith = (bytes: Buffer, hex: string): boolean => bytes.toString("hex", 0, hex.length / 2) === hex;
const beyondAscii = (text: string): string => [...text.replace(/[\0-\x7f]+/g, "")].sort().join("");

function decodeUtf16(bytes: Buffer, isBigEndian: boolean): Decoded {
  if (bytes.length % 2 !== 0)
    return { kind: "unreadable", cause: "it starts as UTF-16 but has an odd number of bytes" };
  const reorder = (units: Buffer): Buffer => (isBigEndian ? Buffer.from(units).swap16() : units);
  const text = reorder(bytes).toString("utf16le");
  return { kind: "text", text, isLegacy: false, encode: (changed) => reorder(Buffer.from(changed, "utf16le")) };
}

/** Reads a file so that every byte that a fix does not touch is written back as it was. */
export function decode(bytes: Buffer): Decoded {
  if (startsWith(bytes, "fffe0000") || startsWith(bytes, "0000feff"))
    return { kind: "unreadable", cause: "it is UTF-32" };
  if (startsWith(bytes, "fffe") || startsWith(bytes, "feff")) return decodeUtf16(bytes, startsWith(bytes, "feff"));
  if (bytes.subarray(0, 4).includes(0)) {
    return { kind: "unreadable", cause: "it is binary, or UTF-16 with no byte-order mark" };
  }
  if (isUtf8(bytes))
    return { kind: "text", text: bytes.toString(), isLegacy: false, encode: (text) => Buffer.from(text) };

  // Latin-1 maps each byte to one character and back, so the real code page need not be guessed.
  const text = bytes.toString("latin1");
  const encode = (changed: string) =>
    beyondAscii(changed) === beyondAscii(text) ? Buffer.from(changed, "latin1") : undefined;
  return { kind: "text", text, isLegacy: true, encode };
}
