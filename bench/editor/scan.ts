// Scans the current folder as the extension does, on the engine's thread. What VS Code spends on drawing is left out.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Reply, Request } from "../../extension/worker/main.js";
import type { Operations } from "../../extension/worker/operations.js";

// VS Code's default for `files.exclude`.
const EXCLUDES = { "**/.git": true, "**/.svn": true, "**/.hg": true, "**/.DS_Store": true, "**/Thumbs.db": true };
const PATHS_OFFERED = 500;
const worker = new Worker(process.argv[2]!);

async function call<Name extends keyof Operations>(name: Name, ...args: Parameters<Operations[Name]>) {
  worker.postMessage({ name, args, unsaved: [] } satisfies Request);
  const [reply] = (await once(worker, "message")) as [Reply];
  if ("fault" in reply) throw new Error(reply.fault.stack);
  return reply.result as ReturnType<Operations[Name]>;
}

async function scan(projectRoot: string): Promise<void> {
  const paths = await call("filesToScan", projectRoot, EXCLUDES);
  let problems = 0;
  for (let done = 0; done < paths.length;) {
    const offered = paths.slice(done, done + PATHS_OFFERED);
    const { count, found } = await call("checkFiles", offered, { projectRoot, options: {} });
    done += count;
    for (const { report } of found) problems += report.findings.length;
  }
  console.log(`Scanning ${paths.length} files, with ${problems} problems`);
  await worker.terminate();
}

void scan(process.cwd());
