import { findNodeAtLocation, parseTree, type ParseError } from "jsonc-parser";
import type { ConfigError } from "./config.js";
import { readText } from "./disk.js";

export interface ConfigFaults {
  file: string;
  /** As it is saved. The offsets count in this text. */
  text: string;
  faults: { message: string; start: number; end: number }[];
}

/** Where in its file each fault of an error is: at a wrong key, or where the JSON breaks, or else at the start. */
export function faultsOf({ file, fault, byKey }: ConfigError): ConfigFaults {
  const text = readText(file) ?? "";
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const placed = (message: string, { offset = 0, length = 0 } = {}) => ({
    message: message.charAt(0).toUpperCase() + message.slice(1),
    start: offset,
    end: offset + length,
  });
  const faults = byKey.map(([key, message]) => placed(message, tree && findNodeAtLocation(tree, [key])?.parent));
  return { file, text, faults: faults.length > 0 ? faults : [placed(fault, errors[0])] };
}
