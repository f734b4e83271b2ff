// Usage: node --import=tsx test/release-2/record.js BUILT_CHECKOUT FOLDER [--types-only]
// Records in FOLDER what a release offers and what its command writes. This folder holds the record of 1b1c2f1.
import { cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { offersIn } from "../release-1/offers.js";
import { Project } from "../support/packed-project.js";
import { SOURCES, WAYS } from "./sources.js";

const [checkout, folder, typesOnly] = process.argv.slice(2);
const save = (name, value) => writeFileSync(path.join(folder, name), `${JSON.stringify(value, null, 2)}\n`);
const filesIn = (directory, pattern) =>
  Object.fromEntries(
    readdirSync(directory, { recursive: true })
      .filter((name) => pattern.test(name))
      .sort()
      .map((name) => [name, readFileSync(path.join(directory, name), "utf8")]),
  );

function projectWithRelease(files) {
  const project = new Project({ "package.json": { type: "module", dependencies: { headgate: "*" } }, ...files });
  for (const name of ["dist", "package.json"]) {
    cpSync(path.join(checkout, name), project.path("node_modules/headgate", name), { recursive: true });
  }
  return project;
}

function fixedWith(config) {
  const project = projectWithRelease({ ...SOURCES, "headgate.json": config });
  if (config.runtime.startsWith(".")) project.headgate(["vendor", config.runtime]);
  project.headgate(["--fix"]);
  return filesIn(project.directory, /^(?!node_modules).*\.js$|^headgate\.json$/);
}

/** The test command kills the run once the fix is on trial. The paths are made those of no machine. */
function killedVerification() {
  const project = projectWithRelease({ "flat.js": SOURCES["flat.js"] });
  const kill = `grep -q mapLimit flat.js && kill -9 $(sed 's/.*"pid":\\([0-9]*\\).*/\\1/' $XDG_STATE_HOME/headgate/*.json); true`;
  const state = new Project();
  project.headgate(["--fix", "--verify", kill], { env: { XDG_STATE_HOME: state.directory } });
  const [[name, text]] = Object.entries(filesIn(state.path("headgate"), /\.json$/));
  const journal = text.replaceAll(project.directory, "PROJECT").replace(JSON.parse(text).scratch, "SCRATCH");
  return { name, journal, onTrial: project.read("flat.js") };
}

save("declarations.json", filesIn(path.join(checkout, "dist"), /\.d\.ts$/));
if (!typesOnly) {
  save("offers.json", offersIn(projectWithRelease()));
  save("written.json", Object.fromEntries(Object.entries(WAYS).map(([name, config]) => [name, fixedWith(config)])));
  save("journal.json", killedVerification());
}
