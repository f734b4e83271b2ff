import assert from "node:assert/strict";
import {
  actionsAt,
  choose,
  createPackage,
  eventually,
  executeCommand,
  findAction,
  HIGH_RISK,
  insert,
  LIMIT,
  openFile,
  outputChannelText,
  problemsIn,
  replaceText,
  runAction,
  setSetting,
  SITE,
  untilProblems,
  vscode,
} from "./editor.js";

describe("diagnostics", () => {
  it("skip a file that is too large", async () => {
    const large = await openFile(`${SITE}/*${`${"x".repeat(1023)}\n`.repeat(2048)}*/\n`, "large.js");
    await eventually(() => assert.match(outputChannelText(), /Skipped .*large\.js: it is larger than 2 MB/));
    assert.deepEqual(problemsIn(large), []);
  });

  for (const [name, extra] of Object.entries({
    "main.js": "",
    "main.jsx": "export const view = <p>hi</p>;\n",
    "main.ts": "export const count = <number>JSON.parse('1');\n",
    "main.tsx": "export const view = (name: string) => <p>{name}</p>;\n",
  })) {
    it(`underline Promise.all in ${name}`, async () => {
      const document = await openFile(`// 🌊 größe\r\n${(extra + SITE).replaceAll("\n", "\r\n")}`, name);
      const [problem] = await untilProblems(document, 1);
      assert.equal(document.getText(problem.range), "Promise.all");
    });
  }

  for (const name of ["View.vue", "View.svelte"]) {
    it(`underline and fix the script of ${name}`, async () => {
      const script = SITE.replace("export ", "").replace("(urls)", "(urls: string[])");
      const document = await openFile(
        `<script lang="ts">\n${script}</script>\n\n<template><p>Promise.all</p></template>\n`,
        name,
      );
      const [problem] = await untilProblems(document, 1);
      assert.equal(document.getText(problem.range), "Promise.all");
      await choose(document, LIMIT);
      assert.match(
        document.getText(),
        /^<script lang="ts">\nimport { mapLimit } from "headgate";[^]*mapLimit\(urls, 16/,
      );
    });
  }

  it("underline and fix a notebook's cell", async () => {
    const cellOf = (source) => ({
      cell_type: "code",
      metadata: {},
      outputs: [],
      execution_count: null,
      source: [source],
    });
    const cells = ["const urls = list();", "await Promise.all(urls.map((url) => fetch(url)));"].map(cellOf);
    const content = { nbformat: 4, nbformat_minor: 2, metadata: { language_info: { name: "typescript" } }, cells };
    const project = createPackage({ "notes.ipynb": content, "headgate.json": { concurrency: 5 } });
    const notebook = await vscode.workspace.openNotebookDocument(project.uri("notes.ipynb"));
    await vscode.window.showNotebookDocument(notebook);
    const { document } = notebook.cellAt(1);
    await untilProblems(document, 1);
    await choose(document, "Limit to 5 at a time");
    assert.match(document.getText(), /mapLimit\(urls, 5, [^]*function headgateRuntime/);
    await untilProblems(document, 0);
    await notebook.save();
  });

  it("are a warning for a high risk and information for the rest, unless the user set a severity", async () => {
    const document = await openFile(HIGH_RISK + SITE);
    const { Warning, Information } = vscode.DiagnosticSeverity;
    for (const [setting, expected] of [
      [undefined, [Warning, Information]],
      ["warning", [Warning, Warning]],
      ["information", [Information, Information]],
    ]) {
      await setSetting("headgate.severity", setting);
      const severities = () => problemsIn(document).map(({ severity }) => severity);
      await eventually(() => assert.deepEqual(severities(), expected));
    }
  });

  it("warn of work that nobody waits for, and never as an error", async () => {
    await setSetting("headgate.severity", "error");
    const document = await openFile(
      `${SITE}export const ping = (urls) => { urls.forEach(async (url) => { await fetch(url); }); };\n`,
    );
    const { Error, Warning } = vscode.DiagnosticSeverity;
    assert.deepEqual(
      (await untilProblems(document, 2)).map(({ code, severity }) => [code.value, severity]),
      [
        ["no-unbounded-promise-all", Error],
        ["no-floating-fan-out", Warning],
      ],
    );
  });

  it("follow a callee in another file, saved or not", async () => {
    const project = createPackage({
      "main.js": `import { get } from "./get.js";\n${SITE.replace("fetch", "get")}`,
      "get.js": "export const get = (url) => fetch(url);\n",
    });
    const main = await project.open("main.js");
    await untilProblems(main, 1);
    await replaceText(await project.open("get.js"), "export const get = async (url) => url.trim();\n");
    await untilProblems(main, 0);
    await executeCommand("workbench.action.revertAndCloseActiveEditor");
    await untilProblems(main, 1);
  });

  it("follow typing, through half-typed code and back", async () => {
    const document = await openFile(SITE);
    await untilProblems(document, 1);
    await insert(document, 0, "const half = (\n");
    await untilProblems(document, 0);
    assert.deepEqual(await actionsAt(document), []);
    await insert(document, "const half = (".length, ") => {};");
    const [problem] = await untilProblems(document, 1);
    assert.equal(problem.range.start.line, 1);
    assert.doesNotMatch(outputChannelText(), /Failed|\[error\]/);
  });

  it("never apply an action that was offered for older text", async () => {
    const document = await openFile(SITE);
    const action = await findAction(document, LIMIT);
    // Another site now stands exactly where the first one stood.
    await insert(document, 0, SITE.replace("load", "save"));
    const typed = document.getText();
    await runAction(action);
    assert.equal(document.getText(), typed);
  });
});
