// One package with a browser half and a server half. Each prints how many of its tasks overlapped.
export const MONOREPO = {
  ".gitignore": "build\n",
  "node_modules/network/package.json": { name: "network", type: "module", exports: "./index.js" },
  "node_modules/network/index.js": `let running = 0;
let most = 0;
export async function request(id) {
  most = Math.max(most, ++running);
  await new Promise((resolve) => setTimeout(resolve, 1));
  running--;
  return id;
}
export const takeMost = () => [most, (most = 0)][0];
`,
  "shared/ids.js": "export const ids = () => JSON.parse(JSON.stringify([...Array(200).keys()]));\n",
  "app/main.js": `import { request, takeMost } from "network";
import { ids } from "../shared/ids.js";

const avatars = await Promise.all(ids().map((id) => request(id)));
console.log(takeMost());
export default avatars;
`,
  "server/documents/export.js": `import { request } from "network";

export async function exportAll(documents) {
  return await Promise.all(
    documents.map(async (document) => {
      const body = await request(document);
      return { document, body, exportedAt: new Date().toISOString() };
    }),
  );
}
`,
  "server/main.js": `import { request, takeMost } from "network";
import { ids } from "../shared/ids.js";
import { exportAll } from "./documents/export.js";

await exportAll(ids());
const first = takeMost();
await Promise.all(ids().map((user) => request(user)));
console.log(first, takeMost());
`,
};
