// Where a frame is on disk. The command follows the source maps that are files. Only this process can follow those
// of code that was compiled in memory, as tsx, Vitest and Jest do.
import { readFileSync } from "node:fs";
import { findSourceMap, SourceMap } from "node:module";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { CallSite } from "./call-stack.js";
import type { Frame } from "./format.js";
import { unlessFailing } from "./guard.js";

interface Script {
  file: string;
  hash: string | undefined;
  map?: SourceMap;
}

const scripts = new Map<string, Script>();
const sourceHashes = new WeakMap<SourceMap, Map<string, string | undefined>>();

/* eslint-disable @typescript-eslint/no-require-imports -- Most processes never need these, and they are slow to load. */
const loadCrypto = () => require("node:crypto") as typeof import("node:crypto");
const loadInspector = () => require("node:inspector") as typeof import("node:inspector");
/* eslint-enable @typescript-eslint/no-require-imports */

const hashOf = (text: string): string => loadCrypto().createHash("sha256").update(text).digest("hex");
const hashOnDisk = (file: string): string | undefined => unlessFailing(() => hashOf(readFileSync(file, "utf8")));
const pathOf = (name: string): string => (name.startsWith("file:") && unlessFailing(() => fileURLToPath(name))) || name;

export function locate(site: CallSite): Frame {
  const { file, hash, map } = scriptOf(site);
  const frame = { file, line: site.getLineNumber() ?? 1, column: site.getColumnNumber() ?? 1, hash };
  return (map && unlessFailing(() => originalOf(frame, map))) ?? frame;
}

function scriptOf(site: CallSite): Script {
  const name = site.getFileName()!;
  const running = site.getScriptHash();
  const key = `${running} ${name}`;
  if (!scripts.has(key)) {
    const file = pathOf(name);
    const map = hashOnDisk(file) === running ? undefined : unlessFailing(() => mapInMemory(name, running));
    scripts.set(key, { file, hash: running || undefined, map });
  }
  return scripts.get(key)!;
}

function mapInMemory(name: string, hash: string): SourceMap | undefined {
  const known = findSourceMap(name);
  if (known) return known;
  const encoded = /^data:[^,]*;base64,(.*)/.exec(sourceMapUrlOf(hash))?.[1];
  return encoded ? new SourceMap(JSON.parse(Buffer.from(encoded, "base64").toString())) : undefined;
}

/** A session within the thread answers at once, and opens no port. */
function sourceMapUrlOf(hash: string): string {
  const session = new (loadInspector().Session)();
  let url = "";
  session.on("Debugger.scriptParsed", ({ params }) => {
    if (params.hash === hash) url = params.sourceMapURL ?? "";
  });
  session.connect();
  try {
    session.post("Debugger.enable");
  } finally {
    session.disconnect();
  }
  return url;
}

function originalOf({ file: script, line, column }: Frame, map: SourceMap): Frame | undefined {
  const entry = map.findEntry(line - 1, column - 1);
  if (!("originalSource" in entry) || entry.generatedLine !== line - 1) return undefined;
  const source = entry.originalSource;
  const file = resolve(dirname(script), pathOf(source));
  const hashes = sourceHashes.get(map) ?? new Map<string, string | undefined>();
  sourceHashes.set(map, hashes);
  if (!hashes.get(source)) {
    const { sources, sourcesContent } = map.payload;
    const content = sourcesContent?.[sources.indexOf(source)];
    hashes.set(source, content ? hashOf(content) : hashOnDisk(file));
  }
  return { file, line: entry.originalLine + 1, column: entry.originalColumn + 1, hash: hashes.get(source) };
}
