// Libraries that work in memory.
import { words, type PackageEntry } from "../entry.js";

/** A toolkit's functions, less those that hand back what a function of the caller's returns. */
const COMPUTES = words(`^* !map !flatMap* !mapValues !times !invoke* !attempt !reduce* !result !memoize !once !partial*
  !curry !flow !pipe !compose !wrap !bind !debounce !throttle !retry !delay`);
const MAPS = ["^map", "^flatMap"];

export const TOOLKITS: PackageEntry[] = [
  {
    names: words("lodash lodash-es underscore es-toolkit"),
    computes: COMPUTES,
    maps: MAPS,
    chunks: ["chunk"],
    changesArgument: words("^merge ^mergeWith ^assign* ^extend* ^defaults* ^set ^unset ^pull*"),
  },
  { names: words("lodash/fp ramda remeda"), computes: COMPUTES, maps: MAPS, chunks: ["chunk", "splitEvery"] },
  { names: words("zod joi @hapi/joi yup valibot ajv"), computes: words("^* parse* safeParse* validate*") },
  { names: words("date-fns dayjs luxon moment"), computes: words("^* format to*") },
  {
    names: words(`semver slugify mime mime-types ms deepmerge chalk picocolors uuid nanoid validator he sanitize-html
      marked yaml js-yaml json5 gray-matter`),
    computes: words("^* parse format toString"),
  },
];
