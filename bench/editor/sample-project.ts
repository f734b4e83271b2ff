import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";

const STORES = 10;
const FUNCTIONS_IN_A_STORE = 20;
const FUNCTIONS = 200;
const SITE_EVERY = 50;

const times = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

function functionText(index: number): string {
  const store = index % STORES;
  const details =
    index % SITE_EVERY === 0
      ? `await Promise.all(rows.map((row) => store${store}.load${index % FUNCTIONS_IN_A_STORE}(row.id)))`
      : "rows.filter((row) => row.total > floor).map((row) => ({ id: row.id, total: row.total }))";
  return `export async function report${index}(rows: Row[], options: { floor?: number } = {}) {
  const { floor = ${index} } = options;
  if (rows.length === 0) throw new Error(\`Nothing above \${floor}\`);
  const owner = await store${store}.load0(rows[0].id);
  const details = ${details};
  let sum = 0;
  for (const row of rows) sum += row.total;
  return { owner, details, mean: sum / rows.length };
}
`;
}

/** A module of 2,000 lines with four sites, whose tasks are in the ten modules that it imports. */
export function writeSampleProject(folder: string): void {
  mkdirSync(folder, { recursive: true });
  const write = (name: string, text: string) => writeFileSync(path.join(folder, name), text);
  write("package.json", '{ "type": "module", "dependencies": { "headgate": "*" } }');
  const loader = (index: number) =>
    `export const load${index} = async (id: string) => (await fetch(\`/${index}/\${id}\`)).json();`;
  for (let store = 0; store < STORES; store++) write(`store${store}.ts`, times(FUNCTIONS_IN_A_STORE, loader));
  const imports = times(STORES, (store) => `import * as store${store} from "./store${store}.js";`);
  write("reports.ts", `${imports}\ninterface Row { id: string; total: number }\n${times(FUNCTIONS, functionText)}`);
}
