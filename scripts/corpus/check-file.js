import { configFor, fix, linter, ourConfig, verify } from "./lint-file.js";

/** Finds the calls that a rule could have anything to say about, by syntax alone and without our analysis. */
const siteFinder = {
  rules: {
    sites: {
      create: (context) => ({
        "CallExpression[callee.object.name='Promise'][callee.property.name=/^all(Settled)?$/]"(node) {
          const [list] = node.arguments;
          const isPlainLiteral =
            list?.type === "ArrayExpression" && list.elements.every((each) => each?.type !== "SpreadElement");
          if (!isPlainLiteral) context.report({ node, message: "site" });
        },
      }),
    },
  },
};

const commentsOfLastFile = () =>
  linter
    .getSourceCode()
    .getAllComments()
    .map(({ value }) => value)
    // The one comment that a fix adds: the types of a recursive function that takes a budget.
    .filter((value) => !value.startsWith("*\n") || !value.includes("@param {ReturnType<typeof createBudget>}"));

/** Lints and fixes one file, and throws where the fix breaks a promise. Gives its `sites` and its `output`. */
export function checkFile(source) {
  const reports = verify(source, ourConfig(source));
  const comments = commentsOfLastFile();
  const output = reports.some((report) => report.fix) ? fix(source) : source.text;
  if (output !== source.text) {
    const again = verify(source, ourConfig(source), output);
    if (again.some((report) => report.fix)) throw new Error(`${source.name}: a second run would change it again`);
    if (commentsOfLastFile().sort().join("\0") !== comments.sort().join("\0"))
      throw new Error(`${source.name}: its comments changed`);
  }
  const sites = verify(source, configFor(source, siteFinder, "sites")).map(({ line, column }) => {
    const report = reports.find((each) => each.line === line && each.column === column);
    const outcome = !report ? "silent" : report.fix ? "fixed" : "held";
    return { id: `${source.name}:${line}:${column}`, source, outcome, message: report?.message };
  });
  return { sites, output };
}
