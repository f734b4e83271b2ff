import picomatch from "picomatch";
import { isSamePath } from "./paths.js";

/** Windows users write `src\old`, and the parentheses of `app/(shop)` are part of a folder's name. */
const asPicomatchReads = (glob: string): string =>
  glob.replace(/\\(?=[\w*])/g, "/").replace(/(?<![?*+@!\\])\(([^()|]*)\)/g, "\\($1\\)");

// Compiling costs far more than matching, and a config's globs are asked about for each file.
const compiled = new Map<string, picomatch.Matcher>();

function compile(glob: string): picomatch.Matcher {
  const matcher = compiled.get(glob) ?? picomatch(asPicomatchReads(glob), { dot: true, nocase: isSamePath("a", "A") });
  compiled.set(glob, matcher);
  return matcher;
}

/** A test of relative paths with forward slashes. Names that start with a dot are not special. */
export function globMatcher(globs: string[]): (relativePath: string) => boolean {
  const matchers = globs.filter(Boolean).map(compile);
  return (relativePath) => matchers.some((matches) => matches(relativePath));
}

/** A glob with no slash matches a name at any depth, as in .editorconfig and Prettier's overrides. */
export const atAnyDepth = (glob: string): string => (glob.includes("/") ? glob.replace(/^\.?\//, "") : `**/${glob}`);

/** A glob that matches a folder covers what is in it. The last glob that matches decides, so `!` takes files out. */
export function globList(globs: string[]): (relativePath: string) => boolean {
  const rules = globs.map((glob) => {
    const pattern = glob.replace(/^!*(?:\.?\/)?/, "").replace(/^\.$|\/+$/, "") || "**";
    return { covers: !glob.startsWith("!"), matches: globMatcher([pattern, `${pattern}/**`]) };
  });
  return (relativePath) => rules.findLast(({ matches }) => matches(relativePath))?.covers ?? false;
}
