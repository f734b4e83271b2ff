import { INLINE_HELPER_NAME } from "../../rewrite/inline-runtime.js";
import { dependsOnHeadgate, isHeadgateInstalled, PACKAGE_NAME } from "../../project/packages.js";
import { editsFor } from "../engine.js";
import type { Edit, FixRequest, Report, Source } from "../vocabulary.js";
import { chooseCopy } from "./choose-copy.js";
import { configuredDelivery } from "./configured-runtime.js";
import { flavourOf } from "./flavour.js";
import { filesSeeminglyImported, specifiersIn } from "./imported-files.js";
import { placesFor } from "./places.js";
import { Survey } from "./survey.js";
import { readCopy, type VendoredCopy } from "./vendored-copy.js";

/** How the limiter reaches one file. */
export interface Delivery {
  /** The value for the `runtime` option. */
  runtime: string;
  /** The file that the fix imports the limiter from, where it is a vendored one. */
  copy?: VendoredCopy;
}

/** From a file's report, so that nothing is checked again. Throws a `UserError` for a `runtime` that does not resolve. */
export function deliveryFor(
  source: Source,
  { options, moduleSystem }: Pick<Report, "options" | "moduleSystem">,
  survey = new Survey(),
): Delivery {
  const { path, text } = source;
  const { runtime } = options;
  const module = moduleSystem === "import" ? "esm" : "cjs";
  if (runtime !== PACKAGE_NAME) return configuredDelivery(runtime, module, source, survey);
  if (dependsOnHeadgate(path) || (specifiersIn(text).includes(PACKAGE_NAME) && isHeadgateInstalled(path)))
    return { runtime };
  if (text.includes(`function ${INLINE_HELPER_NAME}`)) return { runtime: "inline" };

  const copy =
    filesSeeminglyImported(path, text).map(readCopy).find(Boolean) ??
    chooseCopy(flavourOf(path, module, text), placesFor(source, survey), survey);
  return { runtime: copy?.path ?? "inline", copy };
}

/** The edits for a request, with an import that resolves once the delivery's copy is on disk. */
export function planFix(source: Source, request: FixRequest, delivery?: Delivery): Edit[] {
  return editsFor(
    { ...source, overrides: { ...source.overrides, ...(delivery && { runtime: delivery.runtime }) } },
    request,
  );
}
