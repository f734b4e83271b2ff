// Builds the .vsix and runs test/editor/suite against it in a real editor. test/editor/README.md lists the switches.
import { existsSync, readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { codeServerHost } from "../test/editor/hosts/code-server.js";
import { desktopHost } from "../test/editor/hosts/desktop.js";
import { createSession } from "../test/editor/hosts/session.js";
import { vsixPath } from "./package-extension.js";

const { values } = parseArgs({
  options: {
    vscode: { type: "string" },
    "code-server": { type: "boolean" },
    grep: { type: "string" },
    screenshots: { type: "string" },
  },
});

/** Gives the function that prints the rest, and stops. */
function printAsItGrows(path) {
  let printed = 0;
  function print() {
    const bytes = readFileSync(path);
    process.stdout.write(bytes.subarray(printed));
    printed = bytes.length;
  }
  const timer = setInterval(print, 1000);
  return () => {
    clearInterval(timer);
    print();
  };
}

const host = (!values["code-server"] && (await desktopHost(values.vscode))) || codeServerHost();

for (const isTrusted of [true, false]) {
  const session = createSession({ vsixPath, isTrusted, grep: values.grep, screenshots: values.screenshots });
  await host(session).finally(printAsItGrows(session.reportPath));
  if (!existsSync(session.resultsPath)) throw new Error("The editor stopped before the suite had any results.");
  const { passes, failures } = JSON.parse(readFileSync(session.resultsPath, "utf8"));
  console.log(`${passes} passing, ${failures} failing\n`);
  if (failures > 0 || (passes === 0 && !values.grep)) process.exitCode = 1;
}
