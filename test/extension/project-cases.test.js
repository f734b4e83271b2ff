import { applyEdits } from "../../engine/minimal-edits.js";
import { operations } from "../../extension/worker/operations.js";
import { assertCaseOutcome, readProjects } from "../cases/read-cases.js";
import { packedProject, Project } from "../support/packed-project.js";
import { Tsserver } from "./support/tsserver.js";

const CASES = readProjects("projects.txt");

describe("projects.txt, in the extension's scan and preview", () => {
  function scan(projectRoot) {
    const folder = { projectRoot, options: {} };
    return operations
      .filesToScan(projectRoot, {})
      .flatMap((path) => operations.checkFiles([path], folder).found)
      .map(({ path, text, report }) => ({ source: { ...folder, path, text }, report }));
  }

  for (const { name, outcome, files, sources } of CASES) {
    it(`${outcome} ${name}`, () => {
      const project = new Project(files);
      const found = scan(project.directory);
      const fixed = found.map(({ source, report }) => {
        const { rows, delivery } = operations.previewFix(source, report, "copy");
        const { edits } = operations.planChosen(
          source,
          rows.map(({ at }) => at),
          delivery,
        );
        return [sources.find((file) => project.path(file) === source.path), applyEdits(source.text, edits)];
      });
      project.write(Object.fromEntries(fixed));
      const changed = fixed.some(([file, text]) => text !== files[file]);
      assertCaseOutcome(outcome, { reported: found.length, changed, left: scan(project.directory).length });
    });
  }
});

describe("projects.txt, in the packed plugin", () => {
  let project, tsserver;
  before(() => (tsserver = new Tsserver((project = packedProject()))));
  after(() => tsserver.stop());

  for (const { name, outcome, files, sources } of CASES) {
    it(`${outcome} ${name}`, async () => {
      const { compilerOptions: own } = JSON.parse(files["tsconfig.json"] ?? "{}");
      const plugins = [{ name: "headgate/ts-plugin" }];
      const tsconfig = { compilerOptions: { allowJs: true, module: "preserve", lib: ["es2022"], plugins, ...own } };
      const entries = Object.entries({ ...files, "tsconfig.json": tsconfig });
      project.write(Object.fromEntries(entries.map(([file, text]) => [`${name}/${file}`, text])));

      const tally = { reported: 0, changed: false, left: 0 };
      for (const file of sources) {
        const path = `${name}/${file}`;
        await tsserver.open(path);
        tally.reported += (await tsserver.findings(path)).length;
        const fixed = await tsserver.fixAll(path);
        tally.changed ||= fixed !== files[file];
        await tsserver.open(path, fixed);
        tally.left += (await tsserver.findings(path)).length;
      }
      assertCaseOutcome(outcome, tally);
    });
  }
});
