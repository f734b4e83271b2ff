import { producersOf } from "../../analysis/fan-out/fan-out.js";
import { findFanOut } from "../../analysis/fan-out/find-fan-out.js";
import { isLimited } from "../../analysis/measured.js";
import { findSites } from "../../analysis/sites/find-sites.js";
import { createSource } from "../../analysis/syntax/source.js";
import type { Options } from "../../project/options.js";
import { parse } from "../../project/parse/parse.js";
import type { CallInText } from "./call-offset.js";

/** Whether the rule is silent on a call because its tasks go through a limiter. */
export function isLimitedCall(file: string, { text, offset }: CallInText, options: Options): boolean {
  const { code } = parse(text, file);
  if (!code) return false;
  const source = createSource(code, options, file);
  const at = offset - (code.hasBOM ? 1 : 0);
  const site = findSites(code.ast, source).findLast(
    ({ call: { callee } }) => callee.range[0] <= at && at < callee.range[1],
  );
  const producers = site ? producersOf(findFanOut(site.argument, source)) : [];
  return producers.some((producer) => isLimited(producer, source));
}
