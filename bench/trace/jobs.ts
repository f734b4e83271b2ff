// Each job runs Node with the given flags, and gives the CPU time in seconds, start-up included.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { Agent, get, type IncomingMessage } from "node:http";
import path from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { fileOfPackage, scratch } from "../command/contenders.js";
import { costOf } from "../command/cost.js";

export type Job = (flags: string[]) => Promise<number>;

const REQUESTS = 50_000;
const CONNECTIONS = 16;

/** This Rollup is one file of JavaScript, and waits with `Promise.all` for the imports of every module. */
export function buildJob(): Job {
  const rollup = fileOfPackage("rollup", "2.52.8", "dist/bin/rollup");
  const entry = fileOfPackage("lodash-es", "4.17.21", "lodash.js");
  const outputs = ["--format", "cjs", "--sourcemap", "--silent", "--file", path.join(scratch, "lodash.cjs")];
  return async (flags) => {
    const { cpuSeconds, output } = costOf([...flags, rollup, entry, ...outputs], scratch);
    if (output) throw new Error(`Rollup printed:\n${output}`);
    return cpuSeconds;
  };
}

export function serverJob(listLength: number): Job {
  const outfile = path.join(scratch, "server.mjs");
  const entryPoints = [fileURLToPath(new URL("server.ts", import.meta.url))];
  buildSync({ entryPoints, outfile, format: "esm" });

  return async (flags) => {
    const server = spawn(process.execPath, [...flags, outfile, `${listLength}`], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    const agent = new Agent({ keepAlive: true });
    try {
      const port = Number(await once(server.stdout, "data"));
      const ask = async (path: string): Promise<string> => {
        const [response] = await once(get({ host: "127.0.0.1", port, path, agent }), "response");
        return text(response as IncomingMessage);
      };
      let sent = 0;
      const client = async (): Promise<void> => {
        while (sent++ < REQUESTS) await ask("/rows");
      };
      await Promise.all(Array.from({ length: CONNECTIONS }, client));
      return Number(await ask("/cpu"));
    } finally {
      agent.destroy();
      server.kill();
    }
  };
}
