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

const host = (!values["code-server"] && (await desktopHost(values.vscode))) || codeServerHost();

for (const isTrusted of [true, false]) {
  const session = createSession({ vsixPath, isTrusted, grep: values.grep, screenshots: values.screenshots });
  await host(session);
  if (!existsSync(session.resultsPath)) throw new Error("The editor stopped before the suite had any results.");
  const { lines, passes, failures } = JSON.parse(readFileSync(session.resultsPath, "utf8"));
  console.log([...lines, `${passes} passing, ${failures} failing\n`].join("\n"));
  if (failures > 0 || (passes === 0 && !values.grep)) process.exitCode = 1;
}
