// Lists the files in a folder that have the same content: node find-duplicates.js FOLDER
// It opens every file at once, so it dies of EMFILE on a large folder. `npm start` shows Headgate fixing a copy.

import { createHash } from "node:crypto";
import { readFile, readdir } from "node:fs/promises";
import path from "node:path";

const folder = process.argv[2] ?? ".";
const entries = await readdir(folder, { withFileTypes: true });
const names = entries.filter((entry) => entry.isFile()).map((entry) => entry.name);

const files = await Promise.all(
  names.map(async (name) => {
    const content = await readFile(path.join(folder, name));
    return { name, hash: createHash("sha256").update(content).digest("hex") };
  }),
);

const namesByHash = new Map();
for (const { name, hash } of files) namesByHash.set(hash, [...(namesByHash.get(hash) ?? []), name]);

const groups = [...namesByHash.values()].filter((group) => group.length > 1);
for (const group of groups) console.log(group.join(" = "));
console.log(`${files.length} files, ${groups.length} groups of duplicates`);
