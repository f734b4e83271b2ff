import { readFileSync, readdirSync } from "node:fs";
import path from "node:path";
import { root } from "./project-root.js";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

function noticeFor(folder) {
  const { name, version } = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled, but has no licence file to ship with it.`);
  return `${name} ${version}\n\n${readFileSync(path.join(folder, licence), "utf8").trim()}\n`;
}

/** The licences of the packages whose code is in the bundles that these esbuild metafiles describe. */
export function thirdPartyLicences(metafiles) {
  const folders = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => noticeFor(path.resolve(root, folder)));
  return ["The bundles in this folder hold code from these packages.\n", ...notices].join(`\n${"-".repeat(80)}\n`);
}
