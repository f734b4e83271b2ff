// A PostgreSQL of the tests' own, on loopback, with its data in a scratch folder.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";

const DEBIAN = "/usr/lib/postgresql";

/** Debian keeps the server's programs off the PATH. */
function program(name) {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((left, right) => right - left) : [];
  return versions.map((version) => path.join(DEBIAN, version, "bin", name)).find(existsSync) ?? name;
}

/** The server refuses to run as root. */
function account() {
  if (process.getuid?.() !== 0) return {};
  const idOf = (flag) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return { uid: idOf("-u"), gid: idOf("-g") };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Gives `{ url, stop }`. `settings` are the server's, such as `{ max_connections: 20 }`. */
export async function startPostgres(settings = {}) {
  const data = mkdtempSync(path.join(tmpdir(), "headgate-postgres-"));
  const options = { ...account(), cwd: data, env: { ...process.env, LC_ALL: "C" } };
  if (options.uid) chownSync(data, options.uid, options.gid);
  try {
    execFileSync(program("initdb"), ["--no-sync", "--auth=trust", "--username=test", "-E", "UTF8", data], options);
  } catch (cause) {
    throw new Error("Install PostgreSQL's server to run this test.", { cause });
  }
  const port = await freePort();
  // A test that waits for a child process reads no pipe meanwhile, so the log stays short.
  const quiet = { log_min_messages: "log", log_min_error_statement: "panic" };
  const all = { listen_addresses: "127.0.0.1", port, unix_socket_directories: "", fsync: "off", ...quiet, ...settings };
  const flags = Object.entries(all).map(([name, value]) => `--${name}=${value}`);
  const server = spawn(program("postgres"), ["-D", data, ...flags], options);
  const exited = once(server, "exit");
  let log = "";
  await new Promise((resolve, reject) => {
    server.stderr.on("data", (chunk) => (log += chunk).includes("ready to accept connections") && resolve());
    exited.then(() => reject(new Error(`PostgreSQL did not start:\n${log}`)), reject);
  });
  return {
    url: `postgres://test@127.0.0.1:${port}/postgres`,
    async stop() {
      server.kill("SIGQUIT");
      await exited;
      rmSync(data, { recursive: true, force: true });
    },
  };
}
