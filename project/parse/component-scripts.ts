export { COMPONENT_FILE } from "../paths.js";

/** One `<script>` element of a Vue or Svelte component. */
export interface ComponentScript {
  /** Of the code between the tags. */
  range: [start: number, end: number];
  /** The opening tag. */
  tag: string;
  /** The extension that a file with this code would have. */
  extension: string;
}

const ATTRIBUTES = `(?:"[^"]*"|'[^']*'|[^'">])*`;
const COMMENT_OR_TAG = new RegExp(
  `<!--[^]*?(?:-->|$)|<(/?)(script|style|template|svelte:head)(?=[\\s/>])${ATTRIBUTES}>`,
  "gi",
);
const EXTENSIONS: Record<string, string> = { ts: "ts", typescript: "ts", tsx: "tsx" };

/** The scripts that the component's compiler reads. One inside its markup is the browser's, and cannot import. */
export function componentScripts(text: string): ComponentScript[] {
  const scripts: ComponentScript[] = [];
  const tags = new RegExp(COMMENT_OR_TAG);
  let depth = 0;
  for (let match; (match = tags.exec(text));) {
    const [tag, slash, name] = match;
    if (!name || tag.endsWith("/>")) continue;
    if (!/^(script|style)$/i.test(name)) depth = Math.max(0, depth + (slash ? -1 : 1));
    else if (!slash) {
      const closing = new RegExp(`</${name}\\s*>|$`, "gi");
      const start = (closing.lastIndex = tags.lastIndex);
      const end = (tags.lastIndex = closing.exec(text)!.index);
      const language = /\slang\s*=\s*["']?(\w+)/.exec(tag)?.[1]!.toLowerCase() ?? "js";
      const isCode = /^(jsx?|javascript|tsx?|typescript)$/.test(language) && !/\stype\s*=\s*["']?[\w/+]*json/.test(tag);
      if (depth === 0 && isCode && name.toLowerCase() === "script") {
        scripts.push({ range: [start, end], tag, extension: EXTENSIONS[language] ?? "js" });
      }
    }
  }
  return scripts;
}
