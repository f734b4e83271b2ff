import { INLINE_HELPER_NAME } from "../../rewrite/inline-runtime.js";
import { inlineHelperSize, type HelperSize } from "../../rewrite/shipped/inline-helper.js";
import { specifiersIn } from "../../project/importer-index.js";
import { dependsOnHeadgate, isHeadgateInstalled, PACKAGE_NAME } from "../../project/packages.js";
import { check, editsFor } from "../engine.js";
import type { Edit, FixRequest, Report, Source } from "../vocabulary.js";
import { chooseCopy } from "./choose-copy.js";
import { configuredDelivery } from "./configured-runtime.js";
import { flavourOf } from "./flavour.js";
import { filesSeeminglyImported } from "./imported-files.js";
import { placesFor } from "./places.js";
import { Survey } from "./survey.js";
import { readCopy, serving, type VendoredCopy } from "./vendored-copy.js";

/** How the limiter reaches one file. */
export interface Delivery {
  /** The value for the `runtime` option. */
  runtime: string;
  /** The file that the fix imports the limiter from, where it is a vendored one. */
  copy?: VendoredCopy;
}

/** Throws a `UserError` for a `runtime` that does not resolve. */
export function deliveryFor(
  source: Source,
  { options, moduleSystem }: Pick<Report, "options" | "moduleSystem">,
  survey = new Survey(),
): Delivery {
  const { path, text } = source;
  const { runtime } = options;
  const module = moduleSystem === "import" ? "esm" : "cjs";
  let size: HelperSize | undefined;
  const need = () => (size ??= sizeNeededBy(source));
  if (runtime !== PACKAGE_NAME) return configuredDelivery(runtime, module, source, need, survey);
  if (dependsOnHeadgate(path) || (specifiersIn(text).includes(PACKAGE_NAME) && isHeadgateInstalled(path)))
    return { runtime };
  if (text.includes(`function ${INLINE_HELPER_NAME}`)) return { runtime: "inline" };

  const imported = filesSeeminglyImported(path, text).flatMap((file) => readCopy(file) ?? []);
  const copy =
    serving(imported, need, source.projectRoot) ??
    chooseCopy({ flavour: flavourOf(path, module, text), places: placesFor(source, survey) }, need, survey);
  return { runtime: copy?.path ?? "inline", copy };
}

/** The source, for fixes whose import resolves once the delivery's copy is on disk. */
export function deliveredTo(source: Source, { runtime, copy }: Delivery): Source {
  return { ...source, overrides: { ...source.overrides, runtime }, growsCopy: copy?.isGrown };
}

export function planFix(source: Source, request: FixRequest, delivery?: Delivery): Edit[] {
  return editsFor(delivery ? deliveredTo(source, delivery) : source, request);
}

/** A copy comes in the sizes of the inline helper, so this is the largest helper that a rewrite of the file would bring. */
function sizeNeededBy(source: Source): HelperSize {
  const { findings } = check({ ...deliveredTo(source, { runtime: "inline" }), withoutEdits: false });
  const edits = findings.flatMap(({ fix = [], suggestions }) => [...fix, ...suggestions.flatMap((it) => it.edits)]);
  return edits.some(({ text }) => inlineHelperSize(text) === "full") ? "full" : "small";
}
