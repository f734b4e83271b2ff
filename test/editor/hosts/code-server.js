import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { installCodeServer } from "./install-code-server.js";
import { serveWindow } from "./window-server.js";

const BROWSERS = ["chromium", "chromium-browser", "google-chrome"];
const RUN_LIMIT_MS = 30 * 60_000;

/** Runs a session in the VS Code that code-server holds, with headless Chromium as its window. */
export function codeServerHost() {
  const executablePath = findBrowser();
  const { root, node, entry } = installCodeServer();
  const { chromium } = createRequire(join(root, "package.json"))("playwright-core");

  return async (session) => {
    const profile = [entry, ...session.profileArguments, `--config=${session.configPath}`];
    const env = { ...process.env, ...session.env, EXTENSIONS_GALLERY: "{}" };
    execFileSync(node, [...profile, "--install-extension", session.vsixPath], { env });

    const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    const page = await browser.newPage({ viewport: { width: 1100, height: 760 }, deviceScaleFactor: 1.5 });
    const windowServer = await serveWindow(page);
    const server = spawn(node, [...profile, ...serverArguments(session)], {
      env: { ...env, HEADGATE_WINDOW: windowServer.url },
      stdio: ["ignore", "pipe", "pipe"],
      detached: true,
    });
    // It starts processes of its own, which are all in its group.
    const stopServer = () => server.exitCode === null && process.kill(-server.pid, "SIGKILL");
    process.once("exit", stopServer);
    try {
      await runSuite(page, await addressOf(server), session);
    } finally {
      await browser.close();
      windowServer.close();
      process.off("exit", stopServer);
      if (stopServer()) await once(server, "exit");
    }
  };
}

function serverArguments({ isTrusted }) {
  return [
    ...["--auth=none", "--bind-addr=127.0.0.1:0", "--disable-telemetry", "--disable-update-check", "--disable-proxy"],
    // Without it the window ignores the request to run tests.
    ...["--vscode-option", "enable-smoke-test-driver"],
    ...(isTrusted ? ["--disable-workspace-trust"] : []),
  ];
}

async function runSuite(page, address, session) {
  await page.context().route(
    (url) => url.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  const remote = (path) => `vscode-remote://${address}${encodeURI(path)}`;
  const payload = JSON.stringify([
    ["extensionDevelopmentPath", remote(session.suiteFolder)],
    ["extensionTestsPath", remote(session.suiteEntry)],
  ]);
  await new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("The suite did not finish in time.")), RUN_LIMIT_MS).unref();
    page.on("crash", () => reject(new Error("The editor's window crashed.")));
    page
      .exposeFunction("codeAutomationExit", resolve)
      .then(() => page.goto(`http://${address}/?${new URLSearchParams({ folder: session.workspace, payload })}`))
      .catch(reject);
  });
}

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let errors = "";
    server.stderr.on("data", (chunk) => (errors += chunk));
    server.once("exit", (code) => reject(new Error(`code-server stopped with code ${code}.\n${errors}`)));
    createInterface({ input: server.stdout }).on("line", (line) => {
      const address = /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(line)?.[1];
      if (address) resolve(address);
    });
  });
}

function findBrowser() {
  const folders = process.env.PATH.split(delimiter);
  const browser = BROWSERS.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!browser) throw new Error(`code-server needs a browser. Put one of these on PATH: ${BROWSERS.join(", ")}.`);
  return browser;
}
