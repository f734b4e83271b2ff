// A loopback HTTP server that gathers promises for each request. It prints its port, and its CPU time when asked.
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";

const ids = Array.from({ length: Number(process.argv[2]) }, (_, id) => id);

async function rowsFor(path: string): Promise<object[]> {
  const batch = nextTurn();
  return Promise.all(ids.map((id) => batch.then(() => ({ id, path, name: `Row ${id}` }))));
}

const server = createServer(async (request, response) => {
  if (request.url === "/cpu") {
    const { user, system } = process.cpuUsage();
    return response.end(String((user + system) / 1e6));
  }
  const [rows, session] = await Promise.all([rowsFor(request.url!), nextTurn({ user: 1 })]);
  return response.setHeader("content-type", "application/json").end(JSON.stringify({ rows, session }));
});
server.listen(0, "127.0.0.1", () => console.log((server.address() as AddressInfo).port));
