// Finds the record of the place that a call was made at. That takes a stack, which costs as much as a hundred promises.
import { framesBelow, isInFile, type Callee, type CallSite } from "./call-stack.js";
import type { Place } from "./format.js";
import { noCounts } from "./in-flight.js";
import { locate } from "./locate.js";
import { TokenBucket } from "./token-bucket.js";

/** Beside a longer list, a stack costs next to nothing. */
const LONGEST_GUESSED = 2000;
/** So that a busy place does not hide a rare one. */
const FREE_STACKS_PER_LENGTH = 8;
const DEEPEST_FRAME = 50;

export class Places {
  readonly #byPosition = new Map<string, Place>();
  readonly #byLength = new Map<number, { latest: Place; stacks: number }>();
  readonly #stacks = new TokenBucket({ size: 300, perSecond: 100 });

  /** When long calls come too fast to take a stack for each: the last place that had a list of this length. */
  guess(length: number): Place | undefined {
    const known = this.#byLength.get(length);
    return known && known.stacks >= FREE_STACKS_PER_LENGTH && this.#stacks.msUntilToken > 0 ? known.latest : undefined;
  }

  /** `callee` is the wrapper that the program called, which is still on the stack. */
  find(length: number, callee: Callee): Place | undefined {
    this.#stacks.take(1);
    const [top] = framesBelow(callee, 1);
    const site = top && isInFile(top) ? top : framesBelow(callee, DEEPEST_FRAME).find(isInFile);
    if (!site) return undefined;

    const key = `${site.getPosition()} ${site.getFileName()}`;
    const place = this.#byPosition.get(key) ?? newPlace(this.#byPosition.size + 1, site);
    this.#byPosition.set(key, place);
    if (length <= LONGEST_GUESSED) {
      this.#byLength.set(length, { latest: place, stacks: (this.#byLength.get(length)?.stacks ?? 0) + 1 });
    }
    return place;
  }
}

function newPlace(id: number, site: CallSite): Place {
  const flags = { overlapped: false, waited: false, starved: false, open: false };
  return { id, at: locate(site), calls: 0, longest: 0, peak: noCounts(), own: noCounts(), ...flags };
}

export function callersOf(callee: Callee): Pick<Place, "caller" | "user"> {
  const frames = framesBelow(callee, DEEPEST_FRAME).filter(isInFile);
  const isUsers = (site: CallSite) => !/[/\\]node_modules[/\\]/.test(site.getFileName()!);
  const [top, caller] = frames;
  const user = top && !isUsers(top) ? frames.find(isUsers) : undefined;
  return { caller: caller && isUsers(caller) ? locate(caller) : undefined, user: user && locate(user) };
}
