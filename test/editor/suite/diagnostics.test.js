import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  actionsAt,
  eventually,
  findAction,
  hasWindow,
  insert,
  LIMIT,
  openFile,
  outputChannelText,
  problemsIn,
  runAction,
  setSetting,
  SITE,
  untilNotified,
  untilProblems,
  vscode,
} from "./editor.js";

describe("diagnostics", () => {
  it("load the parser only for a small enough file that has `Promise` in it", async () => {
    await openFile("export const answer = 42;\n");
    const large = await openFile(`${SITE}/*${`${"x".repeat(1023)}\n`.repeat(2048)}*/\n`, "large.js");
    await eventually(() => assert.match(outputChannelText(), /Skipped .*large\.js: it is larger than 2 MB/));
    assert.doesNotMatch(outputChannelText(), /Loading the parser/);

    await untilProblems(await openFile(SITE), 1);
    await eventually(() => assert.match(outputChannelText(), /Loading the parser/));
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
      assert.equal(problem.severity, vscode.DiagnosticSeverity.Warning);
    });
  }

  it("link to the rule's page inside the extension", async () => {
    const [{ code }] = await untilProblems(await openFile(SITE), 1);
    assert.equal(code.value, "no-unbounded-promise-all");
    assert.ok(code.target.fsPath.startsWith(vscode.extensions.getExtension("headgate.headgate").extensionPath));
    assert.match(readFileSync(code.target.fsPath, "utf8"), /^# .*no-unbounded-promise-all/);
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

  it("take each setting without a reload", async () => {
    const document = await openFile("await Promise.all(Array.from({ length: 500 }, (_, id) => paced(() => get(id))));");
    await untilProblems(document, 1);

    await setSetting("headgate.severity", "error");
    await eventually(() => assert.equal(problemsIn(document)[0].severity, vscode.DiagnosticSeverity.Error));
    await setSetting("headgate.concurrency", 4);
    await setSetting("headgate.runtime", "@company/limits");
    const action = await findAction(document, "Limit to 4 at a time");

    for (const [key, value] of Object.entries({ enable: false, maxItems: 500, limiters: ["paced"] })) {
      await setSetting(`headgate.${key}`, value);
      await untilProblems(document, 0);
      await setSetting(`headgate.${key}`, undefined);
      await untilProblems(document, 1);
    }
    await runAction(action);
    assert.match(document.getText(), /from "@company\/limits"[^]*, 4, /);
  });

  it("name a setting that is not valid", async () => {
    await setSetting("headgate.concurrency", 0);
    await openFile(SITE);
    await eventually(() => assert.match(outputChannelText(), /Invalid options.*concurrency/));
    if (hasWindow) await untilNotified(/Invalid options/);
  });
});
