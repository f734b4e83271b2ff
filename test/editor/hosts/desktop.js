import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { downloadAndUnzipVSCode, resolveCliPathFromVSCodeExecutablePath, runTests } from "@vscode/test-electron";
import { cacheFolder } from "./install-code-server.js";

/** Runs a session in desktop VS Code. Gives nothing where that can be neither shown nor downloaded. */
export async function desktopHost(givenPath) {
  const executable = givenPath ?? (await download());
  if (!executable) return undefined;

  return async (session) => {
    const cli = resolveCliPathFromVSCodeExecutablePath(executable);
    const isWindows = process.platform === "win32";
    const quote = (argument) => (isWindows ? `"${argument}"` : argument);
    const install = [...session.profileArguments, "--install-extension", session.vsixPath];
    execFileSync(quote(cli), install.map(quote), { shell: isWindows });
    await runTests({
      vscodeExecutablePath: executable,
      extensionDevelopmentPath: session.suiteFolder,
      extensionTestsPath: session.suiteEntry,
      extensionTestsEnv: session.env,
      launchArgs: [session.workspace, ...session.profileArguments],
    });
  };
}

async function download() {
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return undefined;
  try {
    return await downloadAndUnzipVSCode({ cachePath: join(cacheFolder, "vscode") });
  } catch (error) {
    console.log(`VS Code could not be downloaded (${error.message}), so the suite runs in code-server.`);
    return undefined;
  }
}
