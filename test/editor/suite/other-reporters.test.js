import assert from "node:assert/strict";
import {
  choose,
  createPackage,
  eventually,
  executeCommand,
  findAction,
  HIGH_RISK,
  insert,
  LIMIT,
  openFile,
  SITE,
  untilProblems,
  vscode,
} from "./editor.js";

const TWO_SITES = SITE + SITE.replace("load", "save");

/** Who shows a problem of our rule in a file, by line. */
function untilShown({ uri }, expected) {
  const reporterOf = ({ source, code }) =>
    source === "eslint" ? source : typeof code === "number" ? "plugin" : "extension";
  return eventually(() => {
    const shown = vscode.languages.getDiagnostics(uri).filter(({ source }) => ["eslint", "headgate"].includes(source));
    assert.deepEqual(shown.map((it) => `${it.range.start.line} ${reporterOf(it)}`).sort(), expected);
  });
}

describe("one problem shows once", () => {
  // The ESLint extension is not on npm, so the suite publishes what it would. The plugin is real, in the real tsserver.
  let eslint;
  beforeEach(() => (eslint = vscode.languages.createDiagnosticCollection("eslint")));
  afterEach(() => eslint.dispose());

  function reportAsEslint({ uri }, { range, message }) {
    const code = { value: "headgate/no-unbounded-promise-all", target: uri };
    eslint.set(uri, [Object.assign(new vscode.Diagnostic(range, message), { source: "eslint", code })]);
  }

  it("beside ESLint, with Headgate's fixes still on offer", async () => {
    const document = await openFile(TWO_SITES);
    const [first] = await untilProblems(document, 2);
    reportAsEslint(document, first);
    await untilShown(document, ["0 eslint", "1 extension"]);
    await findAction(document, LIMIT);
    eslint.clear();
    await untilShown(document, ["0 extension", "1 extension"]);
  });

  it("beside an ESLint that has not run since the last edit", async () => {
    const document = await openFile(TWO_SITES);
    reportAsEslint(document, (await untilProblems(document, 2))[0]);
    await untilShown(document, ["0 eslint", "1 extension"]);
    await insert(document, 0, "\n\nvoid 0; ");
    await untilShown(document, ["0 eslint", "3 extension"]);
  });

  it("beside the plugin, and beside both", async () => {
    const document = await createPackage({
      "package.json": { name: "app", type: "module", dependencies: { headgate: "*" } },
      "tsconfig.json": { compilerOptions: { plugins: [{ name: "headgate/ts-plugin" }] } },
      "main.ts": HIGH_RISK + SITE.replace("(urls)", "(urls: string[])"),
    }).open("main.ts");
    // The plugin could show a medium risk only as a hint, so it leaves that to the extension.
    await untilShown(document, ["3 plugin", "5 extension"]);
    const first = (await untilProblems(document, 2)).find(({ range }) => range.start.line === 3);
    await eventually(async () => {
      const actions = await executeCommand("vscode.executeCodeActionProvider", document.uri, first.range, "quickfix");
      assert.deepEqual(
        actions
          .map(({ title }) => title)
          .filter((title) => /at a time(\.\.\.)?$|this line/.test(title))
          .sort(),
        ["Ignore this line (Headgate)", LIMIT, "Limit to N at a time..."],
      );
    });

    reportAsEslint(document, first);
    await untilShown(document, ["3 eslint", "5 extension"]);
    eslint.clear();
    await untilShown(document, ["3 plugin", "5 extension"]);
    await choose(document, LIMIT);
    await untilProblems(document, 1);
  });
});
