// Puts each file of pages/ into the layout of layouts/ that its first line names: node build-site.js
// Two calls read alike, and only the data decides which of them dies of EMFILE. `npm start` traces and fixes a copy.

import { readFile, readdir } from "node:fs/promises";

const layoutNames = await readdir("layouts");
const layouts = await Promise.all(layoutNames.map((name) => readFile(`layouts/${name}`, "utf8")));

const pageNames = await readdir("pages");
const pages = await Promise.all(pageNames.map((name) => readFile(`pages/${name}`, "utf8")));

const built = pages.map((page) => {
  const [layoutName, ...body] = page.split("\n");
  return layouts[layoutNames.indexOf(layoutName)].replace("{{body}}", () => body.join("\n"));
});
console.log(`Built ${built.length} pages with ${layouts.length} layouts, ${built.join("").length} characters in all.`);
