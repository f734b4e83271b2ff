import type { Code } from "../project/parse/parse.js";

export type Exemption = "ignore-comment" | "generated";

const IGNORE_FILE = /^[\s*/]*headgate-ignore-file(?![\w-])/;

// What a generator says of the file. "Returns an auto-generated id" and "do not edit this list" say something else.
const HOW = "(automatically |auto[- ]?|machine[- ]|code[- ])";
const GENERATED_BY = String.raw`generated(?=[ \t]*([.,!;:(*-]|$|(by|from|with|using|via|on|at|file|code|automatically)\b))`;
const GENERATED = [
  /(^|[\s*])@(auto-?)?generated(?![\w/-])/,
  /<auto-?generated\b/i,
  /\bDO NOT (EDIT|MODIFY)\b(?! (THIS (?!FILE)|THE |THESE|BELOW|ABOVE|WITHOUT|UNLESS))/,
  /\b(do not|don't) (edit|modify) ((this|the) \w+ |it )?(manually|directly|by hand)/i,
  /(^\W*|[.!;,-] )(do not|don't) (manually |hand[- ])?(edit[.!\s*]*$|(edit|modify) this file([.!,]|\s*$))/im,
  new RegExp(
    String.raw`\bthis ((file|code|module|class|source|script) )?(is|was|has been) (an? )?${HOW}?${GENERATED_BY}`,
    "im",
  ),
  new RegExp(String.raw`^\W*(${HOW}|file )${GENERATED_BY}`, "im"),
  // With a small letter, it continues a sentence from the line above.
  /^\W*(Generated (by|from|with|using|via|file|code)|GENERATED)\b/m,
];

/** Why no rule looks at a file. A generated one would lose its fix at the next build, and nobody can mend it there. */
export function exemptionOf(code: Code): Exemption | undefined {
  if (code.ast.comments.some(({ value }) => IGNORE_FILE.test(value))) return "ignore-comment";
  const isGenerated = headerOf(code).some((comment) => GENERATED.some((marker) => marker.test(comment)));
  return isGenerated ? "generated" : undefined;
}

/** The comments up to the end of the imports, less the documentation of the first declaration. */
function headerOf({ ast, text }: Code): string[] {
  const statements = ast.body.flatMap((node) =>
    (node.type as string) === "SvelteScriptElement" ? (node as unknown as typeof ast).body : node,
  );
  const first = statements.find(
    (node) => node.type !== "ImportDeclaration" && !("directive" in node && node.directive),
  );
  const header = ast.comments.filter(({ range }) => range[0] < (first?.range[0] ?? Infinity));
  const last = header.at(-1);
  const documentsFirst = last && /^\*[^]*@(param|returns?)\b/.test(last.value);
  const markup = /^\s*<!--([^]*?)-->/.exec(text)?.[1] ?? "";
  return [markup, ...(documentsFirst ? header.slice(0, -1) : header).map(({ value }) => value)];
}
