// Linters hand over the scripts of an Astro component one by one, without their tags. Only the file on disk has those.
import { readText } from "../project/disk.js";
import { cached, type Source } from "../analysis/syntax/source.js";

/** Astro bundles its frontmatter and a plain `<script>`. Any attribute but `src` sends a script out as it is written. */
export type AstroPart = "module" | "inline-script";

// ESLint's processors name a part `page.astro/0.js`.
const COMPONENT = /^(.*\.astro)([\\/][^\\/]+)?$/i;
const PART = /^\s*---\r?\n([^]*?)\n---|<script\b((?:"[^"]*"|'[^']*'|\{[^>]*\}|[^'">])*)>([^]*?)<\/script\s*>/gi;

/** Undefined for a file that is no Astro component. */
export function astroPartOf(source: Source): AstroPart | undefined {
  return findPart(source.path, source);
}

const findPart = cached((path: string, source: Source): AstroPart | undefined => {
  const [, file, part] = COMPONENT.exec(path) ?? [];
  if (!file) return undefined;
  if (source.code.ast.body.some(({ type }) => type.startsWith("Astro"))) return "module";
  const text = readText(file);
  // `.astro` is also the name of a folder.
  if (text === undefined && /[\\/]\.astro$/.test(file)) return undefined;

  // The text may be unsaved or half fixed, so the most alike part counts.
  const own = new Set(linesOf(source.code.text));
  const scored = Array.from((text ?? "").matchAll(PART), ([, frontmatter, attributes = "", script]) => {
    const lines = linesOf(frontmatter ?? script!);
    const shared = lines.filter((line) => own.has(line)).length;
    return { likeness: shared / Math.max(lines.length, own.size), isInline: attributes.trim() !== "" };
  });
  const [best] = scored.sort((left, right) => right.likeness - left.likeness || +right.isInline - +left.isInline);
  const isInline = best?.likeness ? best.isInline : part !== undefined;
  return isInline ? "inline-script" : "module";
});

function linesOf(text: string): string[] {
  return text.match(/\S(.*\S)?/g) ?? [];
}
