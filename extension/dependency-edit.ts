import { applyEdits, modify } from "jsonc-parser";
import { singleEdit } from "../engine/minimal-edits.js";
import type { Edit } from "../engine/vocabulary.js";
import { isObject, parseJson } from "../project/json-file.js";
import { PACKAGE_NAME } from "../project/packages.js";

/** Lists the package under `dependencies`, in order and in the file's own layout. Nothing, if the text is broken. */
export function dependencyEdit(manifest: string, specifier: string): Edit | undefined {
  const { value, fault } = parseJson(manifest);
  if (fault || !isObject(value) || ("dependencies" in value && !isObject(value.dependencies))) return undefined;
  const indent = /^[ \t]+(?=")/m.exec(manifest)?.[0] ?? "  ";
  const edits = modify(manifest, ["dependencies", PACKAGE_NAME], specifier, {
    formattingOptions: { insertSpaces: !indent.startsWith("\t"), tabSize: indent.length },
    getInsertionIndex: (keys) => (value.dependencies ? keys.filter((key) => key < PACKAGE_NAME) : keys).length,
  });
  return singleEdit(manifest, applyEdits(manifest, edits));
}
