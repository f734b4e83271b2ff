// What to do where a number alone does not end the trouble.
import { locationOf } from "../../analysis/syntax/location.js";
import type { Source } from "../../analysis/syntax/source.js";
import type { Unbounded } from "../../analysis/verdict.js";
import { bulkyResultsOf } from "../../analysis/work/bulky-results.js";
import type { Explanation } from "../report.js";

/** The most pressing first. Each text is one sentence, with no full stop, that still holds after the fix. */
export function curesFor(finding: Unbounded, source: Source): Explanation[] {
  return [streamResults(finding, source)].flatMap((cure) => cure ?? []);
}

/** A limit leaves all the results waiting for the loop that takes them, where `streamLimit` hands them over as they come. */
function streamResults({ site, producer }: Unbounded, source: Source): Explanation | undefined {
  const bulky = bulkyResultsOf(site.call, producer, source);
  if (!bulky) return undefined;
  const held = bulky.bulk === "buffer" ? "every buffer in memory" : "every stream open";
  const location = locationOf(bulky.loop, source);
  return {
    text: `A limit alone keeps ${held} until the loop on line ${location.start.line}; loop over streamLimit instead`,
    help: "rule.md#when-a-limit-is-not-the-cure",
    related: [{ location, message: "This loop takes the results one at a time" }],
  };
}
