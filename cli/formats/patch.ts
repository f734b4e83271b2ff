// A patch of bytes, each held as one Latin-1 character, so that it applies to a file in any encoding.
import { structuredPatch, type StructuredPatchHunk } from "diff";
import { portablePath } from "../../project/paths.js";
import type { Change, CheckedFile } from "../check-file.js";

// The cost of a diff is quadratic in the lines that changed. Past this many, the patch replaces the whole file.
const MAX_CHANGED_LINES = 5000;
const CONTEXT_LINES = 3;

/** A name as git writes it: in quotes, with octal escapes, if it holds a character that would break the header. */
function quoted(name: string): string {
  const bytes = Buffer.from(name).toString("latin1");
  const escaped = bytes.replace(
    /[^ -\xff]|["\\\x7f]/g,
    (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return escaped === bytes ? bytes : `"${escaped}"`;
}

function wholeFileHunk(before: string, after: string): StructuredPatchHunk {
  const side = (sign: string, text: string) => {
    const lines = text
      .replace(/\n$/, "")
      .split("\n")
      .map((line) => sign + line);
    return { count: lines.length, lines: text.endsWith("\n") ? lines : [...lines, "\\ No newline at end of file"] };
  };
  const [removed, added] = [side("-", before), side("+", after)];
  return {
    oldStart: 1,
    oldLines: removed.count,
    newStart: 1,
    newLines: added.count,
    lines: [...removed.lines, ...added.lines],
  };
}

function filePatch(name: string, change: Change): string {
  const [before, after] = [change.before.toString("latin1"), change.after.toString("latin1")];
  const options = { context: CONTEXT_LINES, maxEditLength: MAX_CHANGED_LINES };
  const hunks = structuredPatch("", "", before, after, "", "", options)?.hunks ?? [wholeFileHunk(before, after)];
  const [oldName, newName] = [quoted(`a/${name}`), quoted(`b/${name}`)];
  const nameEnd = name.includes(" ") ? "\t" : "";
  const body = hunks.map(
    ({ oldStart, oldLines, newStart, newLines, lines }) =>
      `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@\n${lines.join("\n")}\n`,
  );
  return `diff --git ${oldName} ${newName}\n--- ${oldName}${nameEnd}\n+++ ${newName}${nameEnd}\n${body.join("")}`;
}

export function patch(checked: CheckedFile[], base: string): Buffer {
  const patches = checked.flatMap(({ file, change }) => (change ? filePatch(portablePath(base, file), change) : []));
  return Buffer.from(patches.join(""), "latin1");
}
