import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  actionsAt,
  choose,
  createPackage,
  eventually,
  executeCommand,
  findAction,
  hasWindow,
  HELD_BACK,
  insert,
  inWindow,
  LIMIT,
  openFile,
  setSetting,
  SITE,
  takePicture,
  undoIn,
  untilProblems,
  untilWindowShows,
  vscode,
} from "./editor.js";

const MIXED = HELD_BACK + SITE + SITE.replace("load", "reload");
const count = (text, word) => text.split(word).length - 1;

describe("quick fixes", () => {
  it("limit to 16, as the preferred action, and undo in one step", async () => {
    const document = await openFile(SITE);
    await untilProblems(document, 1);
    const actions = await actionsAt(document);
    assert.deepEqual(
      actions.map(({ title }) => title),
      [LIMIT, "Limit to N at a time...", "Ignore this line (Headgate)", "Ignore this file (Headgate)"],
    );
    assert.deepEqual(
      actions.filter(({ isPreferred }) => isPreferred),
      [actions[0]],
    );

    await choose(document, LIMIT);
    assert.match(document.getText(), /^import { mapLimit } from "headgate";\n+.*mapLimit\(urls, 16, \(url\) =>/);
    await untilProblems(document, 0);
    await undoIn(document);
    await eventually(() => assert.equal(document.getText(), SITE));
    await untilProblems(document, 1);
  });

  it("are offered anywhere in the call's head, and not in its callback's body", async () => {
    const document = await openFile(`export const load = (pages) =>
  Promise.all(
    pages
      .filter((page) => page.isPublic)
      .map(async (entry) => {
        const response = await fetch(entry.url);
        return response.status;
      }),
  );
`);
    await untilProblems(document, 1);
    for (const text of ["pages\n", "isPublic", ".map", "entry)"]) await findAction(document, LIMIT, text);
    assert.deepEqual(await actionsAt(document, "response.status"), []);
    await choose(document, LIMIT, "entry)");
    assert.match(document.getText(), /mapLimit\(/);
  });

  it("offer createLimiter only where the file can import the package", async () => {
    const text = `export async function load(urls, log) {
  const tasks = [];
  for (const url of urls) {
    log(url);
    if (url.endsWith("/")) tasks.push(fetch(url + "index.html"));
    else tasks.push(fetch(url));
  }
  log("started");
  await Promise.all(tasks);
}
`;
    const wrapping = /^Start each task through a limiter/;
    const lacking = await createPackage({ "main.js": text }).open("main.js");
    await findAction(lacking, "Ignore this line (Headgate)");
    assert.ok((await actionsAt(lacking)).every(({ title }) => !wrapping.test(title)));

    await setSetting("headgate.delivery", "package");
    for (const document of [lacking, await openFile(text)]) {
      await choose(document, wrapping);
      assert.match(document.getText(), /import { createLimiter } from "headgate"/);
    }
  });

  it("offer a suggestion beside the safe fix", async () => {
    const document = await openFile(`export async function load(urls) {
  const responses = await Promise.all(urls.map((url) => fetch(url)));
  return await Promise.all(responses.map((response) => response.json()));
}
`);
    await findAction(document, LIMIT);
    await choose(document, /^Read each body inside its task, and run 16/);
    assert.match(document.getText(), /mapLimit\(urls, 16,[^;]*json\(\)/);
  });

  it("limit to a number that the user enters", async function () {
    if (!hasWindow) this.skip();
    const document = await openFile(SITE);
    const done = choose(document, "Limit to N at a time...");
    await untilWindowShows(".quick-input-widget", /How many/);
    await inWindow("type", "1.5\n");
    await untilWindowShows(".quick-input-widget", /whole number/);
    await inWindow("press", "ControlOrMeta+A");
    await inWindow("type", "3");
    await untilWindowShows(".quick-input-widget", /How many/);
    await inWindow("press", "Enter");
    await done;
    assert.match(document.getText(), /mapLimit\(urls, 3, /);
  });

  it("change nothing when the user gives no number", async () => {
    const document = await openFile(SITE);
    let isDone = false;
    const done = choose(document, "Limit to N at a time...").finally(() => (isDone = true));
    await eventually(() => executeCommand("workbench.action.closeQuickOpen").then(() => assert.ok(isDone)));
    await done;
    assert.equal(document.getText(), SITE);
  });

  it("mark a held-back rewrite as needing review, and never prefer it", async () => {
    const document = await openFile(HELD_BACK);
    await untilProblems(document, 1);
    assert.ok((await actionsAt(document)).every(({ title, isPreferred }) => title !== LIMIT && !isPreferred));
    await choose(document, `${LIMIT} (needs review)`);
    assert.match(document.getText(), /mapLimit\(sockets, 16, /);
  });

  it("offer the rules' other suggestions, and create no file for one that needs none", async () => {
    const project = createPackage({
      "main.js": 'import pMap from "p-map";\nexport const load = (urls) => pMap(urls, fetch);\n',
    });
    const document = await project.open("main.js");
    await choose(document, "Set the concurrency to 16 (needs review)", "pMap(");
    assert.match(document.getText(), /pMap\(urls, fetch, { concurrency: 16 }\)/);
    assert.deepEqual(project.list(), ["main.js", "package.json"]);
  });

  for (const [title, comment] of [
    ["Ignore this line (Headgate)", "headgate-ignore"],
    ["Ignore this file (Headgate)", "headgate-ignore-file"],
  ]) {
    it(`${title.toLowerCase()}, with the cursor on the reason`, async () => {
      const document = await openFile(SITE);
      await untilProblems(document, 1);
      await choose(document, title);
      assert.equal(document.getText(), `// ${comment}: reason\n${SITE}`);
      await eventually(() => assert.equal(document.getText(vscode.window.activeTextEditor.selection), "reason"));
      await untilProblems(document, 0);
    });
  }

  it("fix all that is safe in a file, and leave the cursor where it was", async () => {
    const document = await openFile(MIXED);
    const editor = vscode.window.activeTextEditor;
    const start = document.positionAt(MIXED.indexOf("sockets"));
    editor.selection = new vscode.Selection(start, start.translate(0, "sockets".length));
    await choose(document, "Limit every safe Promise.all in this file", "Promise.all(urls");
    assert.deepEqual([count(document.getText(), "mapLimit("), count(document.getText(), "Promise.all")], [2, 1]);
    await eventually(() => assert.equal(document.getText(editor.selection), "sockets"));
  });

  it("fix all on save, and ship the limiter once when several files are saved together", async () => {
    await setSetting("editor.codeActionsOnSave", { "source.fixAll.headgate": "explicit" });
    const project = createPackage({ "a.js": MIXED, "b.js": SITE });
    for (const name of ["a.js", "b.js"]) await insert(await project.open(name), 0, "\n");
    await executeCommand("workbench.action.files.saveAll");

    const saved = readFileSync(project.uri("a.js").fsPath, "utf8");
    assert.deepEqual([count(saved, "mapLimit("), count(saved, "Promise.all")], [2, 1]);
    assert.match(project.read("b.js"), /from "\.\/headgate\.js"/);
    assert.deepEqual(project.list(), ["a.js", "b.js", "headgate.js", "package.json"]);
  });

  it("show in the light-bulb menu", async function () {
    if (!hasWindow) this.skip();
    await setSetting("breadcrumbs.enabled", false);
    const document = await openFile(
      `import { readdir, readFile } from "node:fs/promises";

export async function readNotes(folder) {
  const names = await readdir(folder);
  return await Promise.all(names.map((name) => readFile(\`\${folder}/\${name}\`, "utf8")));
}
`,
      "notes.js",
    );
    const [{ range }] = await untilProblems(document, 1);
    await executeCommand("workbench.action.closeSidebar");
    await executeCommand("workbench.action.closePanel");
    vscode.window.activeTextEditor.selection = new vscode.Selection(range.start, range.start);
    await eventually(async () => assert.equal((await inWindow("texts", ".lightBulbWidget")).length, 1));
    await eventually(async () => {
      await executeCommand("editor.action.quickFix");
      assert.match((await inWindow("texts", ".action-widget")).join(), /Limit to 16[^]*Limit to N[^]*Ignore this line/);
    });
    await takePicture("quick-fix.png", { x: 48, y: 35, width: 860, height: 380 });
    await inWindow("press", "Enter");
    await eventually(() => assert.match(document.getText(), /await mapLimit\(names, 16, /));
  });
});
