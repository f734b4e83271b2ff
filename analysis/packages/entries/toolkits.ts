// Libraries that work in memory.
import { words, type PackageEntry } from "../entry.js";

/** A toolkit's functions, less those that wait, or hand back what a function of the caller's returns. */
const COMPUTES = words(`^* !map !flatMap* !mapValues !mapObject !collect !zipWith !times !invoke* !attempt !reduce*
  !fold* !transform !result !memoize* !once !partial* !curry* !flow* !pipe* !compose* !wrap !bind !chain !apply*
  !call !andThen !ifElse !when !unless !tryCatch !debounce !throttle !retry !delay !defer !timeout !withTimeout
  !allKeyed !exec !*Async`);
const TOOLKIT = { computes: COMPUTES, maps: ["^map", "^flatMap"], chunks: ["chunk", "splitEvery"] };
/** These copy where Lodash changes. */
const FUNCTIONAL_TOOLKIT = {
  ...TOOLKIT,
  computes: [
    ...COMPUTES,
    ...words(`!map* !evolve !adjust !modify* !over !ap !o !on !otherwise !traverse !sequence !scan !into !transduce
      !unfold !until !conditional !fromKeys !pullObject`),
  ],
};

export const TOOLKITS: PackageEntry[] = [
  {
    names: words("lodash lodash-es underscore es-toolkit"),
    ...TOOLKIT,
    changesArgument:
      words(`^merge ^mergeWith ^assign* ^extend* ^defaults* ^set ^setWith ^unset ^update ^updateWith ^pull*
      ^remove ^fill ^reverse`),
    limits: words("Semaphore Semaphore.acquire Mutex Mutex.acquire limitAsync"),
  },
  { names: words("lodash/fp es-toolkit/fp ramda"), ...FUNCTIONAL_TOOLKIT, takesCallbackFirst: TOOLKIT.maps },
  { names: ["remeda"], ...FUNCTIONAL_TOOLKIT },
  { names: ["lodash.chunk"], computes: ["^default"], chunks: ["^default"] },
  {
    names: words("lodash.merge lodash.mergewith lodash.set lodash.defaults"),
    computes: ["^default"],
    changesArgument: ["^default"],
  },
  {
    names: words("zod joi @hapi/joi yup valibot ajv"),
    computes: words("^* parse parseAsync safeParse* validate validateAsync"),
  },
  { names: words("date-fns dayjs luxon moment semver chalk picocolors"), computes: ["*"] },
  {
    names: words(`slugify mime mime-types ms deepmerge uuid nanoid validator he sanitize-html marked yaml js-yaml json5
      gray-matter`),
    computes: words("^* parse toString toJS toJSON"),
  },
];
