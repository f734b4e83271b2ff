import assert from "node:assert/strict";
import {
  choose,
  createPackage,
  CREATING,
  emptyWorkspace,
  eventually,
  executeCommand,
  findAction,
  hasWindow,
  insert,
  inWindow,
  LIMIT,
  pressInNotification,
  setSetting,
  SITE,
  untilNotified,
  untilWindowShows,
} from "./editor.js";
import { apply } from "./preview.js";

const QUESTION = /Add the package[^]*Copy the limiter/;
const ARCHIVE = /^headgate-[\d.]+\.tar\.gz$/;

/** With no label, dismisses the question. */
async function answer(asking, label) {
  await untilWindowShows(".quick-input-widget", QUESTION);
  if (label) await inWindow("click", `.quick-input-list >> text=${label}`);
  else await executeCommand("workbench.action.closeQuickOpen");
  await asking;
  // Or the next question would be answered before it is asked.
  await untilWindowShows(".quick-input-widget", /^$/);
}

describe("a project that lacks the limiter", () => {
  beforeEach(async function () {
    if (!hasWindow) this.skip();
    await emptyWorkspace();
    await setSetting("headgate.delivery", undefined);
    // The command forgets the earlier answer.
    await answer(executeCommand("headgate.chooseDelivery"));
  });

  afterEach(() => executeCommand("refactorPreview.discard"));

  it("is asked about once, and gets copies from then on", async () => {
    const first = createPackage({ "main.js": SITE });
    const document = await first.open("main.js");
    await answer(choose(document, LIMIT));
    assert.deepEqual([document.getText(), first.list()], [SITE, ["main.js", "package.json"]]);

    await answer(choose(document, LIMIT), "Copy the limiter");
    assert.match(document.getText(), /from "\.\/headgate\.js"/);
    const second = createPackage({ "main.js": SITE });
    await choose(await second.open("main.js"), CREATING);
    assert.deepEqual(second.list(), ["headgate.js", "main.js", "package.json"]);
  });

  it("gets the package, which installs with no registry", async () => {
    const project = createPackage({
      "main.js": SITE,
      "package-lock.json": {},
      ".npmrc": "offline=true\naudit=false\n",
    });
    const document = await project.open("main.js");
    await answer(choose(document, LIMIT), "Add the package");
    await document.save();
    assert.match(project.read("main.js"), /from "headgate"/);
    await untilNotified(/Run npm install/);
    project.shell("npm install");
    assert.equal(project.run("main.js"), "");
    await findAction(await createPackage({ "main.js": SITE }).open("main.js"), /\(adds headgate to .*package\.json\)$/);
  });

  it("is saved without waiting for the answer", async () => {
    await setSetting("editor.codeActionsOnSave", { "source.fixAll.headgate": "explicit" });
    const project = createPackage({ "main.js": SITE });
    async function saveWithChange() {
      await insert(await project.open("main.js"), 0, "\n");
      await executeCommand("workbench.action.files.save");
    }
    await saveWithChange();
    assert.deepEqual([project.read("main.js"), project.list()], [`\n${SITE}`, ["main.js", "package.json"]]);
    await pressInNotification("Copy the limiter");
    await findAction(await project.open("main.js"), CREATING);
    await saveWithChange();
    assert.match(project.read("main.js"), /from "\.\/headgate\.js"/);
  });

  it("is asked about once for a monorepo's preview, which adds one archive and no copy, and can be undone", async () => {
    const member = (name) => ({ [`${name}/package.json`]: { name, type: "module" }, [`${name}/main.js`]: SITE });
    const files = { "package.json": { private: true, workspaces: ["api", "web"] }, ...member("api"), ...member("web") };
    const project = createPackage(files);
    const state = () => [project.list(), ...Object.keys(files).map(project.read)];
    const before = state();
    await answer(executeCommand("headgate.previewFixes"), "Add the package");
    await untilWindowShows(".bulk-edit-panel", /mapLimit/);
    await apply();
    await untilNotified(
      /limited 2 calls in 2 files.*It added the package to .*api.package\.json and .*web.package\.json/,
    );
    const [archive, ...more] = project.list().filter((name) => ARCHIVE.test(name));
    assert.deepEqual([more, project.list("api")], [[], ["main.js", "package.json"]]);
    assert.deepEqual(JSON.parse(project.read("web/package.json")).dependencies, { headgate: `file:../${archive}` });
    assert.match(project.read("api/main.js"), /from "headgate"/);

    await executeCommand("headgate.undoFixes");
    await eventually(() => assert.deepEqual(state(), before));
  });
});
