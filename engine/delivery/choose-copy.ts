import { join } from "node:path";
import { namesIn } from "../../project/disk.js";
import { PACKAGE_NAME } from "../../project/packages.js";
import { extensionFor, isSameFlavour, type Flavour } from "./flavour.js";
import type { Places } from "./places.js";
import type { Survey } from "./survey.js";
import { copiesAmong, hasOurName, newCopy, type VendoredCopy } from "./vendored-copy.js";

/** A copy to reuse, or else one to create, which the survey then knows of. Nothing where no place is safe. */
export function chooseCopy(flavour: Flavour, places: Places, survey: Survey): VendoredCopy | undefined {
  const fits = (copy: VendoredCopy) => isSameFlavour(copy.flavour, flavour) && places.allows(copy.path);
  // These come first, and are found even where git ignores them and their importer.
  const nearby = copiesAmong(places.homes.flatMap(pathsIn).filter(hasOurName));
  const known = nearby.find(fits) ?? survey.copiesUnder(places.root).find(fits) ?? survey.planned.find(fits);
  if (known) return known;

  for (const home of places.homes) {
    const stem = freeStem(home, survey.planned);
    const path = stem + extensionFor(stem, flavour);
    if (!places.allows(path)) continue;
    survey.planned.push(newCopy(path, flavour));
    return survey.planned.at(-1);
  }
  return undefined;
}

// Another extension, a folder, or other letter case would each compete for the same import, on some teammate's machine.
function freeStem(folder: string, planned: VendoredCopy[]): string {
  const paths = [...pathsIn(folder), ...planned.map(({ path }) => path)];
  const taken = new Set(paths.map((path) => path.toLowerCase().replace(/(?:\.d)?\.\w+$/, "")));
  for (let count = 1; ; count++) {
    const stem = join(folder, count === 1 ? PACKAGE_NAME : `${PACKAGE_NAME}-${count}`);
    if (!taken.has(stem.toLowerCase())) return stem;
  }
}

function pathsIn(folder: string): string[] {
  return namesIn(folder).map((name) => join(folder, name));
}
