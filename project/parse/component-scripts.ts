/** One `<script>` element of a Vue or Svelte component. */
export interface ComponentScript {
  /** Of the code between the tags. */
  range: [start: number, end: number];
  /** The opening tag. */
  tag: string;
  /** The extension that a file with this code would have. */
  extension: string;
}

const EXTENSIONS: Record<string, string> = {
  js: "js",
  jsx: "js",
  javascript: "js",
  ts: "ts",
  typescript: "ts",
  tsx: "tsx",
};
const VOID_ELEMENT = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

/** The scripts that the component's compiler reads. One inside its markup is the browser's, and cannot import. */
export function componentScripts(text: string, isSvelte = false): ComponentScript[] {
  const scripts: ComponentScript[] = [];
  const open: string[] = [];
  const markup = /<!--[^]*?(?:-->|$)|<(\/?)([a-zA-Z][\w:.-]*)|\{/g;
  for (let match; (match = markup.exec(text));) {
    const { 0: found, 1: slash, 2: name, index } = match;
    if (found === "{" && isSvelte) markup.lastIndex = endOfExpression(text, index);
    if (!name) continue;
    // Within a Vue template, only another template can be taken for its end.
    if (!isSvelte && open.length > 0 && name !== "template") continue;
    const start = (markup.lastIndex = endOfTag(text, index, isSvelte));
    const tag = text.slice(index, start);
    if (slash) {
      if (open.includes(name)) open.length = open.lastIndexOf(name);
      continue;
    }
    if (tag.endsWith("/>") || VOID_ELEMENT.test(name)) continue;
    const language = /\slang\s*=\s*["']?(\w+)/.exec(tag)?.[1]!.toLowerCase();
    const holdsMarkup = isSvelte
      ? !/^(script|style)$/.test(name)
      : name === "template" && (language ?? "html") === "html";
    if (holdsMarkup) {
      open.push(name);
      continue;
    }
    const closing = text.indexOf(`</${name}`, start);
    const end = (markup.lastIndex = closing < 0 ? text.length : closing);
    const isCode =
      name === "script" && Object.hasOwn(EXTENSIONS, language ?? "js") && !/\stype\s*=\s*\S*json/.test(tag);
    if (isCode && open.length === 0)
      scripts.push({ range: [start, end], tag, extension: EXTENSIONS[language ?? "js"]! });
  }
  return scripts;
}

function endOfTag(text: string, start: number, isSvelte: boolean): number {
  const parts = /=\s*(?:"[^"]*"|'[^']*')|[{>]/g;
  parts.lastIndex = start;
  for (let match; (match = parts.exec(text));) {
    if (match[0] === ">") return parts.lastIndex;
    if (match[0] === "{" && isSvelte) parts.lastIndex = endOfExpression(text, match.index);
  }
  return text.length;
}

/** After the `}` of one of Svelte's expressions. */
function endOfExpression(text: string, start: number): number {
  const parts = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\/\*[^]*?\*\/|[ \t]\/\/.*|[{}]/g;
  parts.lastIndex = start;
  for (let depth = 0, match; (match = parts.exec(text));) {
    if (match[0] === "{") depth++;
    if (match[0] === "}" && --depth === 0) return parts.lastIndex;
  }
  return start + 1;
}
