// What a project must gain before a fix can import the limiter: nothing, a copy of it, or the package.
import { join } from "node:path";
import { deliveredTo, deliveryFor, type Delivery } from "../../engine/delivery/plan-fix.js";
import type { Survey } from "../../engine/delivery/survey.js";
import { check } from "../../engine/engine.js";
import type { Report, Source } from "../../engine/vocabulary.js";
import { holdingStill } from "../../project/disk.js";
import { owningPackage, PACKAGE_NAME, packagesAbove } from "../../project/packages.js";
import { isSamePath, isWithin } from "../../project/paths.js";
import { workspacePackage } from "../../project/workspaces.js";
import { INLINE_HELPER_NAME } from "../../rewrite/inline-runtime.js";
import { rewritesFor, type RewriteOffer } from "../offers.js";

/** The user's choice for projects that lack the limiter. */
export type Preference = "package" | "copy" | "ask";

export interface NewDependency {
  /** The package.json that is to list it. */
  manifest: string;
  /** The folder for the package's archive. The members of a monorepo share one. */
  home: string;
}

export interface Provision {
  delivery: Delivery;
  dependency?: NewDependency;
  /** The delivery is a new copy, but the user may want the package, and must be asked first. */
  isUndecided?: boolean;
}

/** Throws a `UserError` for a `runtime` that does not resolve. */
export function provisionFor(source: Source, report: Report, preference: Preference, survey?: Survey): Provision {
  return holdingStill(() => {
    const isDefault = report.options.runtime === PACKAGE_NAME;
    const delivery = deliveryFor(source, report, survey);
    const dependency = isDefault && preference !== "copy" && copiesAnew(delivery, source) && dependencyFor(source);
    if (!dependency) return { delivery };
    return preference === "ask" ? { delivery, isUndecided: true } : { delivery: { runtime: PACKAGE_NAME }, dependency };
  });
}

function copiesAnew({ runtime, copy }: Delivery, { text }: Source): boolean {
  return copy ? copy.isNew : runtime === "inline" && !text.includes(`function ${INLINE_HELPER_NAME}`);
}

function dependencyFor({ path, projectRoot }: Source): NewDependency | undefined {
  const owner = owningPackage(path);
  if (!owner || !isWithin(projectRoot, owner.folder)) return undefined;
  const member = workspacePackage(String(owner.manifest.name), path);
  const outermost = packagesAbove(path).findLast(({ folder }) => isWithin(projectRoot, folder))!;
  const home = member && isSamePath(member.folder, owner.folder) ? outermost.folder : owner.folder;
  return { manifest: join(owner.folder, "package.json"), home };
}

/** The rewrites that can be made with this delivery. Without one, those that need no limiter. */
export function rewritesWith(source: Source, report: Report, delivery: Delivery | undefined): RewriteOffer[] {
  if (!delivery) return report.findings.flatMap(rewritesFor).filter(({ usesLimiter }) => !usesLimiter);
  return check({ ...deliveredTo(source, delivery), withoutEdits: true }).findings.flatMap(rewritesFor);
}
