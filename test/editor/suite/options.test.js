import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  actionsAt,
  createPackage,
  DEPENDS,
  eventually,
  executeCommand,
  findAction,
  hasWindow,
  inWindow,
  LIMIT,
  openFile,
  outputChannelText,
  problemsIn,
  replaceText,
  runAction,
  setSetting,
  SITE,
  untilNotified,
  untilProblems,
  untilStatus,
  vscode,
  workspaceFolder,
} from "./editor.js";

describe("settings", () => {
  it("each take effect without a reload", async () => {
    const document = await createPackage({
      "package.json": { type: "module", dependencies: { "@company/limits": "*" } },
      "main.js": "await Promise.all(Array.from({ length: 500 }, (_, id) => paced(() => get(id))));",
    }).open("main.js");
    await untilProblems(document, 1);

    await setSetting("headgate.severity", "error");
    await eventually(() => assert.equal(problemsIn(document)[0].severity, vscode.DiagnosticSeverity.Error));
    await setSetting("headgate.concurrency", 4);
    await setSetting("headgate.onError", "stop");
    await setSetting("headgate.runtime", "@company/limits");
    const action = await findAction(document, "Limit to 4 at a time");

    for (const [key, value] of Object.entries({ enable: false, maxItems: 500, limiters: ["paced"] })) {
      await setSetting(`headgate.${key}`, value);
      await untilProblems(document, 0);
      await setSetting(`headgate.${key}`, undefined);
      await untilProblems(document, 1);
    }
    await runAction(action);
    assert.match(document.getText(), /from "@company\/limits"[^]*concurrency: 4, onError: "stop"/);
  });

  it("report a list that is probably short under `strict`", async () => {
    const start = "export const start = (options) => Promise.all(options.plugins.map((plugin) => plugin.setUp()));\n";
    const document = await openFile(SITE + start);
    await untilProblems(document, 1);
    await setSetting("headgate.strict", true);
    await untilProblems(document, 2);
  });

  it("are named where they are not valid", async () => {
    await setSetting("headgate.concurrency", 0);
    await openFile(SITE);
    await eventually(() => assert.match(outputChannelText(), /Invalid options.*concurrency/));
    if (hasWindow) await untilNotified(/Invalid options/);
  });

  it("say that a runtime does not resolve, and offer no fix", async () => {
    await setSetting("headgate.runtime", "inlin");
    const document = await openFile(SITE);
    await untilProblems(document, 1);
    assert.deepEqual(
      (await actionsAt(document)).filter(({ title }) => !title.startsWith("Ignore")),
      [],
    );
    await executeCommand("headgate.fixAll");
    assert.equal(document.getText(), SITE);
    await eventually(() => assert.match(outputChannelText(), /The runtime "inlin" is not/));
    if (!hasWindow) return;
    await untilNotified(/The runtime "inlin" is not/);
    await executeCommand("notifications.hideList");
    await untilStatus(/^(?![^]*safe fix)[^]*1 problem\. The runtime "inlin"/);
  });
});

describe("headgate.json", () => {
  it("is followed as it is saved, and overridden only by a setting that is set", async () => {
    const project = createPackage({ "package.json": DEPENDS, "headgate.json": { concurrency: 3 }, "main.js": SITE });
    const document = await project.open("main.js");
    await findAction(document, "Limit to 3 at a time");
    await setSetting("headgate.concurrency", 16);
    await findAction(document, LIMIT);

    const config = await project.open("headgate.json");
    await replaceText(config, '// Not ours.\n{ "ignore": ["main.js"] }');
    await config.save();
    await untilProblems(document, 0);
  });

  it("is followed as another program writes and deletes it", async () => {
    const document = await openFile(SITE);
    await untilProblems(document, 1);
    // At the top, because the editor's watcher can miss folders that were made a moment ago.
    const config = join(workspaceFolder, "headgate.json");
    writeFileSync(config, '{ "ignore": ["**/main.js"] }');
    await untilProblems(document, 0).finally(() => rmSync(config));
    await untilProblems(document, 1);
  });

  it("is completed from its schema", async () => {
    const { uri } = await createPackage({ "headgate.json": "{  }" }).open("headgate.json");
    await eventually(async () => {
      const { items } = await executeCommand("vscode.executeCompletionItemProvider", uri, new vscode.Position(0, 2));
      assert.match(
        items
          .map(({ label }) => label.label ?? label)
          .sort()
          .join(),
        /concurrency.*ignore.*onError.*strict/,
      );
    });
  });

  it("has a problem on the line of each fault, until that is mended", async () => {
    const project = createPackage({
      "package.json": DEPENDS,
      "headgate.json": '{\n  "concurency": 3,\n  "strict": false,\n  "maxItems": -1\n}\n',
      "main.js": SITE,
    });
    const document = await project.open("main.js");
    const untilFaults = (expected) =>
      eventually(() => {
        const faults = problemsIn({ uri: project.uri("headgate.json") });
        assert.match(faults.map(({ range, message }) => `${range.start.line + 1}: ${message}`).join("\n"), expected);
      });
    await untilFaults(/^2: .*"concurency".*\n4: "maxItems" must be.*$/);
    if (hasWindow) await untilStatus(/Headgate: not checked.*headgate\.json: there is no key "concurency"/s);

    const config = await project.open("headgate.json");
    for (const [text, faults, problems] of [
      ['{\n  "strict": false\n  "maxItems": 1\n}\n', /^3: It is not valid JSON.*$/, 0],
      ['{\n  "strict": false,\n\n  "runtime": "inlin"\n}\n', /^4: The runtime "inlin".*$/, 1],
      ["{}", /^$/, 1],
    ]) {
      await replaceText(config, text);
      await config.save();
      await untilFaults(faults);
      await untilProblems(document, problems);
    }
    await findAction(document, LIMIT);
  });

  it("is offered once beside an ESLint config that names the rule", async function () {
    if (!hasWindow) this.skip();
    const rules = '{ "headgate/no-unbounded-promise-all": ["error", { concurrency: 4 }] }';
    const project = createPackage({
      "package.json": DEPENDS,
      "eslint.config.js": `export default [{ rules: ${rules} }];\n`,
      "a/main.js": SITE,
      "b/main.js": SITE,
    });
    await untilProblems(await project.open("a/main.js"), 1);
    await untilNotified(/may differ/);
    const document = await project.open("b/main.js");
    await findAction(document, LIMIT);
    await untilNotified(/^(?![^]*may differ[^]*may differ)[^]*may differ/);

    await inWindow("click", ".notification-list-item >> text=/^Create headgate/");
    await findAction(document, "Limit to 4 at a time");
  });
});
