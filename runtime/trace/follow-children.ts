import { basename } from "node:path";

export const FOLDER_VARIABLE = "HEADGATE_TRACE_DIR";

/** Has every Node process that inherits this one's environment load the probe, whatever folder it starts in. */
export function followChildren(folder: string): void {
  const { env } = process;
  env[FOLDER_VARIABLE] = folder;
  // Inside a program's bundle, this file is the whole program.
  if (typeof __filename !== "string" || basename(__filename) !== "trace.cjs") return;
  const preload = `--require ${JSON.stringify(__filename)}`;
  if (!env.NODE_OPTIONS?.includes(preload)) env.NODE_OPTIONS = `${env.NODE_OPTIONS ?? ""} ${preload}`.trim();
}
