import { dirname, join } from "node:path";
import { readText, remembered } from "../disk.js";
import { atAnyDepth, globMatcher } from "../globs.js";
import { enclosingFolders, portablePath } from "../paths.js";
import { INDENT_STYLES, translate, type FormatterSettings } from "./settings.js";

interface Section {
  matches(relativePath: string): boolean;
  properties: Record<string, string>;
}

const readEditorconfig = remembered((path) => {
  const preamble: Section["properties"] = {};
  const sections: Section[] = [];
  for (const line of (readText(path) ?? "").split(/[\r\n]+/)) {
    // Here `**` may be followed by more of a name, as in `lib/**.js`.
    const glob = /^\s*\[(.+)\]\s*(?:[#;].*)?$/.exec(line)?.[1]?.replace(/\*\*(?=[^/])/g, "**/*");
    const [, key, value = ""] = /^\s*(\w+)\s*[=:]\s*([^\s#;]+)/.exec(line.toLowerCase()) ?? [];
    if (glob) sections.push({ matches: globMatcher([atAnyDepth(glob)]), properties: {} });
    else if (key) (sections.at(-1)?.properties ?? preamble)[key] = value;
  }
  return { isRoot: preamble.root === "true", sections };
});

export function editorconfigSettings(file: string): FormatterSettings {
  let properties: Section["properties"] = {};
  for (const folder of enclosingFolders(dirname(file))) {
    const { isRoot, sections } = readEditorconfig(join(folder, ".editorconfig"));
    const matching = sections.filter(({ matches }) => matches(portablePath(folder, file)));
    properties = Object.assign({}, ...matching.map((section) => section.properties), properties);
    if (isRoot) break;
  }
  const tab = translate(properties, { tabWidth: ["tab_width"] });
  const rest = translate(properties, {
    width: ["max_line_length"],
    tabWidth: ["indent_size"],
    useTabs: ["indent_style", INDENT_STYLES],
  });
  return rest.useTabs ? { ...rest, ...tab } : { ...tab, ...rest };
}
