import { dirname, join } from "node:path";
import { namesIn } from "../../project/disk.js";
import { PACKAGE_NAME } from "../../project/packages.js";
import { isSamePath } from "../../project/paths.js";
import type { HelperSize } from "../../rewrite/shipped/inline-helper.js";
import { isFolded } from "../../rewrite/shipped/vendored-file.js";
import { extensionFor, isSameFlavour } from "./flavour.js";
import { canUse, homesUnder, isSameHome, ownHomeOf, type Home, type Importer } from "./plan-homes.js";
import type { Survey } from "./survey.js";
import { copiesAmong, hasOurName, newCopy, readCopy, serving, type Need, type VendoredCopy } from "./vendored-copy.js";

/** A copy to reuse or to grow, or else one to create, which the survey then knows of. Nothing where no place is safe. */
export function chooseCopy(importer: Importer, need: Need, survey: Survey): VendoredCopy | undefined {
  const { flavour, places } = importer;
  const fits = (copy: VendoredCopy) => isSameFlavour(copy.flavour, flavour) && places.allows(copy.path);
  const bestOf = (copies: VendoredCopy[]) => serving(copies.filter(fits), need, places.root);
  // These are found even where git ignores them and their importer.
  const nearby = copiesAmong(places.homes.flatMap(pathsIn).filter(hasOurName));
  const own = ownHomeOf(importer);
  const atHand = bestOf(nearby.filter((copy) => own && isSameHome(homeOf(copy), own)));
  if (atHand) return atHand;

  const homes = homesUnder(places.root, places.projectRoot, survey);
  const usable = homes.filter((home) => canUse(importer, home));
  const home = usable.find((each) => own && isSameHome(each, own)) ?? usable[0] ?? own;
  // To take one of these would leave it to the order of the fixes whether this file's home gets its copy.
  const isForOthers = (copy: VendoredCopy) =>
    isFolded(copy.text) && homes.some((other) => other !== home && isSameHome(other, homeOf(copy)));
  const known = bestOf([...nearby, ...survey.copiesUnder(places.root)].filter((copy) => !isForOthers(copy)));
  if (known) return known;

  const planned = survey.planned.find((copy) => fits(copy) && !isForOthers(copy));
  if (planned) return survey.plan(need() === "full" ? newCopy(planned.path, flavour, "full") : planned);
  return home && createIn(home, homes, importer, need(), survey);
}

function createIn(home: Home, homes: Home[], { places }: Importer, size: HelperSize, survey: Survey) {
  const rank = homes.filter(({ folder }) => isSamePath(folder, home.folder)).indexOf(home);
  const stem = freeStem(home.folder, rank, survey.planned);
  const path = stem + extensionFor(stem, home.flavour);
  return places.allows(path) ? survey.plan(newCopy(path, home.flavour, size)) : undefined;
}

/**
 * Another extension, a folder, or other letter case would each compete for the same import, on some teammate's
 * machine. The first names are `reserved` for the folder's copies of other flavours, written or not.
 */
function freeStem(folder: string, reserved: number, planned: VendoredCopy[]): string {
  const stemsOf = (paths: string[]) => new Set(paths.map((path) => path.toLowerCase().replace(/(?:\.d)?\.\w+$/, "")));
  const present = pathsIn(folder).filter(hasOurName);
  const usersOwn = stemsOf(present.filter((path) => !readCopy(path)));
  const taken = stemsOf([...present, ...planned.map(({ path }) => path)]);
  for (let count = 1, passed = 0; ; count++) {
    const stem = join(folder, count === 1 ? PACKAGE_NAME : `${PACKAGE_NAME}-${count}`);
    if (usersOwn.has(stem.toLowerCase())) continue;
    if (passed++ >= reserved && !taken.has(stem.toLowerCase())) return stem;
  }
}

function homeOf({ path, flavour }: VendoredCopy): Home {
  return { folder: dirname(path), flavour };
}

function pathsIn(folder: string): string[] {
  return namesIn(folder).map((name) => join(folder, name));
}
