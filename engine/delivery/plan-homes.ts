// Chooses the folders for all of a package's copies at once. It goes only by what a fix leaves as it was, so the
// order of the fixes makes no difference.
import { join } from "node:path";
import { readText } from "../../project/disk.js";
import { PACKAGE_NAME } from "../../project/packages.js";
import { isSamePath } from "../../project/paths.js";
import { isFolded, isVendoredFile } from "../../rewrite/shipped/vendored-file.js";
import { mayReport } from "../check.js";
import { extensionFor, isSameFlavour, likelyFlavourOf, type Flavour } from "./flavour.js";
import { areOtherHalves, holdsSharedCode, partOf } from "./parts.js";
import { placesFor, type Places } from "./places.js";
import { MAX_BYTES_READ, type Survey } from "./survey.js";

/** Where a copy goes, once a fix needs it. */
export interface Home {
  folder: string;
  flavour: Flavour;
}

/** A file that may need a copy, or has one. */
export interface Importer {
  flavour: Flavour;
  places: Places;
}

/** As few homes as serve every file of the package. Those that serve the most come first. */
export function homesUnder(root: string, projectRoot: string, survey: Survey): Home[] {
  return survey.once(["homes", root], () => {
    const importers = importersUnder(root, projectRoot, survey);
    const own = importers.flatMap((importer) => ownHomeOf(importer) ?? []);
    const shared = [...new Set(survey.filesUnder(root).map((path) => partOf(root, path)))].filter(holdsSharedCode);
    const elsewhere = own.flatMap(({ flavour }) => shared.map((folder) => ({ folder, flavour })));
    const candidates = withoutRepeats([...own, ...elsewhere]);
    const choices = importers.map((importer) => candidates.filter((home) => canUse(importer, home)));
    return smallCover(choices, candidates);
  });
}

/** The home that a file would have if it were alone. */
export function ownHomeOf({ flavour, places }: Importer): Home | undefined {
  return places.homes.map((folder) => ({ folder, flavour })).find((home) => places.allows(usualPathIn(home)));
}

export function canUse({ flavour, places }: Importer, home: Home): boolean {
  if (!isSameFlavour(flavour, home.flavour)) return false;
  const path = usualPathIn(home);
  return !areOtherHalves(places.part, partOf(places.root, path)) && places.allows(path);
}

export function isSameHome(one: Home, other: Home): boolean {
  return isSamePath(one.folder, other.folder) && isSameFlavour(one.flavour, other.flavour);
}

function usualPathIn({ folder, flavour }: Home): string {
  const stem = join(folder, PACKAGE_NAME);
  return stem + extensionFor(stem, flavour);
}

/** A fixed file still passes `mayReport`, for it names the limiter. Those that a vendored file serves need no home. */
function importersUnder(root: string, projectRoot: string, survey: Survey): Importer[] {
  const vendored = survey.copiesUnder(root).filter(({ text }) => !isFolded(text));
  return survey.filesUnder(root).flatMap((path) => {
    const text = readText(path, MAX_BYTES_READ) ?? "";
    if (!mayReport(text) || isVendoredFile(text)) return [];
    const flavour = likelyFlavourOf(path, text);
    const places = placesFor({ path, text, projectRoot }, survey);
    const isServed = vendored.some((copy) => isSameFlavour(copy.flavour, flavour) && places.allows(copy.path));
    return isSamePath(places.root, root) && !isServed ? { flavour, places } : [];
  });
}

function withoutRepeats(homes: Home[]): Home[] {
  const distinct: Home[] = [];
  for (const home of homes) if (!distinct.some((other) => isSameHome(home, other))) distinct.push(home);
  return distinct;
}

/** A greedy set cover, which settles the file with the fewest choices first. Of equal candidates, the earlier wins. */
function smallCover(choices: Home[][], candidates: Home[]): Home[] {
  const byReach = (among: Home[][]) => {
    const reach = new Map(candidates.map((home) => [home, among.filter((homes) => homes.includes(home)).length]));
    return (one: Home, other: Home) => reach.get(other)! - reach.get(one)!;
  };
  const chosen: Home[] = [];
  let left = choices.filter((homes) => homes.length > 0).sort((one, other) => one.length - other.length);
  while (left[0]) {
    const best = left[0].toSorted(byReach(left))[0]!;
    chosen.push(best);
    left = left.filter((homes) => !homes.includes(best));
  }
  return chosen.sort(byReach(choices));
}
