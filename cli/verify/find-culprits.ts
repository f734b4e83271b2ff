// Finds the calls whose fixes make the tests fail, by bisection.
import { UserError } from "../../project/user-error.js";

/** Runs the tests with just these calls fixed. `runsLeft` is an estimate for this search. */
export type Trial<Call, Failure> = (calls: Call[], runsLeft: number) => Promise<Failure | undefined>;

export interface Culprits<Call, Failure> {
  /** The tests fail with all of these, and with no fewer. */
  calls: Call[];
  failure: Failure;
}

/** Once the tests are known to be flaky, a failure counts only if it comes this many times in a row. */
const FLAKY_RUNS = 3;
const MAX_CONTRADICTIONS = 4;
const RUNS_TO_CONFIRM = 3;

export const runsToBisect = (count: number): number => Math.ceil(Math.log2(Math.max(count, 1))) + RUNS_TO_CONFIRM;

export class Search<Call, Failure> {
  #contradictions = 0;

  get isFlaky(): boolean {
    return this.#contradictions > 0;
  }

  /** The same code has both failed and passed. */
  noteContradiction(): void {
    if (++this.#contradictions > MAX_CONTRADICTIONS) {
      throw new UserError("The tests are too flaky to judge the fixes: the same code keeps both failing and passing.");
    }
  }

  /** Given calls with which the tests have failed. Nothing, where a failure did not come again. */
  async culpritsAmong(calls: Call[], trial: Trial<Call, Failure>): Promise<Culprits<Call, Failure> | undefined> {
    const needed: Call[] = [];
    for (let suspects = calls; suspects.length > 0;) {
      const last = await this.#lastNeeded(needed, suspects, trial);
      needed.unshift(suspects[last]!);
      suspects = suspects.slice(0, last);
      if (await this.failure(needed, RUNS_TO_CONFIRM, trial)) return this.#confirmed(needed, trial);
      // It takes a partner, unless the failure that led here was chance.
      const runsLeft = runsToBisect(suspects.length) + 1;
      if (suspects.length > 0 && !(await this.failure([...suspects, ...needed], runsLeft, trial))) break;
    }
    this.noteContradiction();
    return undefined;
  }

  async failure(calls: Call[], runsLeft: number, trial: Trial<Call, Failure>): Promise<Failure | undefined> {
    let failure = await trial(calls, runsLeft);
    for (let run = 1; failure && this.isFlaky && run < FLAKY_RUNS; run++) failure = await trial(calls, runsLeft);
    return failure;
  }

  /** The position of the last call in the shortest run of suspects that fails beside `needed`. */
  async #lastNeeded(needed: Call[], suspects: Call[], trial: Trial<Call, Failure>): Promise<number> {
    let [passing, failing] = [0, suspects.length];
    while (failing - passing > 1) {
      const middle = (passing + failing) >>> 1;
      const calls = [...suspects.slice(0, middle), ...needed];
      if (await this.failure(calls, runsToBisect(failing - passing), trial)) failing = middle;
      else passing = middle;
    }
    return failing - 1;
  }

  /** No call is blamed unless the tests pass without it, and then fail with it again. */
  async #confirmed(calls: Call[], trial: Trial<Call, Failure>): Promise<Culprits<Call, Failure> | undefined> {
    const wasFlaky = this.isFlaky;
    const failsUnfixed = await this.failure([], 2, trial);
    if (failsUnfixed && wasFlaky) {
      throw new UserError(
        "The tests now fail with no fix at all. They are flaky, or a failed run leaves something behind.",
      );
    }
    const failure = failsUnfixed ? undefined : await this.failure(calls, 1, trial);
    if (!failure) this.noteContradiction();
    return failure && { calls, failure };
  }
}
