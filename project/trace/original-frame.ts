// Follows a built file's source map, which is a file beside it or a comment in it.
import { fileURLToPath, pathToFileURL } from "node:url";
import { AnyMap, originalPositionFor, sourceContentFor, type TraceMap } from "@jridgewell/trace-mapping";
import { readText, unlessFailing } from "../disk.js";
import type { Frame } from "./records.js";
import { hashOf } from "./same-text.js";

const MAP_COMMENT = /^\s*\/[/*][#@] sourceMappingURL=(.+?)\s*(?:\*\/\s*)?$/gm;

export interface Original {
  /** It has no hash where the map does not hold its sources' text. */
  frame: Frame;
  mapFile: string;
}

const mapsByFile = new Map<string, { map: TraceMap; mapFile: string } | undefined>();

function mapUrlOf(file: string): string | undefined {
  return [...(readText(file) ?? "").matchAll(MAP_COMMENT)].at(-1)?.[1];
}

export const isBuilt = (file: string): boolean => mapUrlOf(file) !== undefined;

/** A map at a remote address is not fetched. */
function readMap(file: string): { map: TraceMap; mapFile: string } {
  const url = mapUrlOf(file) ?? `${pathToFileURL(file).href}.map`;
  const [, isBase64, data] = /^data:[^,]*?(;base64)?,(.*)/.exec(url) ?? [];
  const mapFile = data ? file : fileURLToPath(new URL(url, pathToFileURL(file)));
  const inline = data && (isBase64 ? Buffer.from(data, "base64").toString() : decodeURIComponent(data));
  return { map: AnyMap(inline ?? readText(mapFile) ?? "", pathToFileURL(mapFile).href), mapFile };
}

/** webpack names a source `webpack://project/./src/a.ts`, which leaves a path from the project's root. */
function pathOf(source: string): string {
  return unlessFailing(() => fileURLToPath(source)) ?? source.replace(/^[\w-]+:\/\/[^/]*\//, "");
}

export function originalOf({ file, line, column }: Frame): Original | undefined {
  if (!mapsByFile.has(file)) {
    mapsByFile.set(
      file,
      unlessFailing(() => readMap(file)),
    );
  }
  const found = mapsByFile.get(file);
  const position = found && unlessFailing(() => originalPositionFor(found.map, { line, column: column - 1 }));
  if (!found || !position?.source) return undefined;
  const content = sourceContentFor(found.map, position.source);
  const hash = typeof content === "string" ? hashOf(content) : undefined;
  const frame = { file: pathOf(position.source), line: position.line, column: position.column + 1, hash };
  return { frame, mapFile: found.mapFile };
}
