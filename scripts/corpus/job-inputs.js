// Local files for the tools to work on. Every list is longer than the limit, so that some tasks have to wait.
const COUNT = 40;
const numbers = Array.from({ length: COUNT }, (_, index) => index);
const filesFor = (make) =>
  Object.fromEntries(numbers.flatMap((index) => Object.entries(make(index, (index + 1) % COUNT))));
const lines = (make) => numbers.map(make).join("\n");

/** A module graph with a cycle through all modules, shared chunks and dynamic imports. */
export const modules = {
  ...filesFor((index, next) => ({
    [`src/part${index}.js`]: `import { name as next } from "./part${next}.js";
import { twice } from "./shared.js";
export function name() { return "part${index}"; }
export const describe = () => twice(next());
export const more = () => import("./lazy${index}.js");\n`,
    [`src/lazy${index}.js`]: `import { twice } from "./shared.js";\nexport default twice(${index});\n`,
  })),
  "src/shared.js": "export const twice = (value) => [value, value];\n",
  "src/main.js": `${lines((index) => `import * as part${index} from "./part${index}.js";`)}
console.log(${numbers.map((index) => `part${index}`)});\n`,
};

export const site = {
  ...modules,
  ...filesFor((index) => ({
    [`src/style${index}.css`]: `.a${index} { background: url("./image${index}.svg"); }\n`,
    [`src/image${index}.svg`]: `<svg xmlns="http://www.w3.org/2000/svg"><circle r="${index}"/></svg>\n`,
    [`public/note${index}.txt`]: `${index}\n`,
  })),
  "src/all.css": lines((index) => `@import "./style${index}.css";`),
  "src/pages.js": 'import "./all.css";\nconsole.log(import.meta.glob("./lazy*.js"));\n',
  "index.html": `<!doctype html>${lines((index) => `<img src="/src/image${index}.svg">`)}
<script type="module" src="/src/main.js"></script><script type="module" src="/src/pages.js"></script>\n`,
};

export const untidyCode = {
  ...filesFor((index) => ({
    [`src/folder${index}/file.js`]: `var unused${index} = 1\nlet kept = ${index}\nexport { kept }\n`,
  })),
  "eslint.config.mjs": 'export default [{ rules: { "no-var": 2, "prefer-const": 2, "no-unused-vars": 1 } }];\n',
};

const packageNames = numbers.map((index) => `part${index}`);

export const workspace = {
  ...filesFor((index) => ({
    [`parts/part${index}/package.json`]: JSON.stringify({
      name: `part${index}`,
      version: "1.0.0",
      bin: { [`part${index}`]: "index.js" },
    }),
    [`parts/part${index}/index.js`]: `#!/usr/bin/env node\nconsole.log(${index});\n`,
  })),
  "package.json": JSON.stringify({ name: "parts", private: true, workspaces: ["parts/*"] }),
  "app/package.json": JSON.stringify({
    name: "app",
    version: "1.0.0",
    dependencies: Object.fromEntries(packageNames.map((name) => [name, `file:../${name}-1.0.0.tgz`])),
  }),
};
