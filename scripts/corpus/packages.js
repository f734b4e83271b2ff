// The corpus. `folders` leaves out second builds of the same source, so that no site counts twice.

/** Installed with their dependencies, because their fixed copies are run. */
export const TOOLS = [
  { name: "rollup", version: "4.71.1", folders: ["dist/es"] },
  { name: "vite", version: "7.3.8", folders: ["dist/node"] },
  { name: "eslint", version: "10.17.0", folders: ["lib"] },
  {
    name: "npm",
    version: "11.21.3",
    folders: ["lib", "node_modules/@npmcli", "node_modules/cacache", "node_modules/pacote"],
  },
];

/** Unpacked and read, never run. */
export const SOURCES = [
  { name: "@11ty/eleventy", version: "3.1.8", folders: ["src"] },
  { name: "@changesets/cli", version: "2.31.1", folders: ["dist/changesets-cli.cjs.js"] },
  { name: "@docusaurus/core", version: "3.10.2", folders: ["lib"] },
  { name: "@jest/core", version: "30.5.2", folders: ["build"] },
  { name: "@parcel/core", version: "2.16.4", folders: ["lib"] },
  { name: "@sveltejs/kit", version: "2.70.4", folders: ["src"] },
  { name: "astro", version: "6.0.5", folders: ["dist"] },
  { name: "firebase-tools", version: "15.37.0", folders: ["lib"] },
  { name: "knex", version: "3.3.0", folders: ["lib"] },
  { name: "mongoose", version: "9.13.6", folders: ["lib"] },
  { name: "netlify-cli", version: "26.2.0", folders: ["dist"] },
  { name: "nuxt", version: "4.4.5", folders: ["dist"] },
  { name: "puppeteer-core", version: "24.43.1", folders: ["src"] },
  { name: "sequelize", version: "6.37.8", folders: ["lib"] },
  { name: "stylelint", version: "17.16.0", folders: ["lib"] },
  { name: "typeorm", version: "1.1.4", folders: ["driver/postgres", "entity-manager", "persistence", "query-builder"] },
];

/** The published rules that are counted beside ours. */
export const PEERS = [
  { name: "@cdklabs/eslint-plugin", version: "1.5.0", rule: "promiseall-no-unbounded-parallelism" },
  { name: "eslint-plugin-llm-core", version: "0.38.0", rule: "no-unbounded-promise-all" },
];
