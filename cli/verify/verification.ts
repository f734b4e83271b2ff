// The steps of `--verify`: try the fixes at a limit of 1, drop those that the tests reject, and keep the rest.
import type { Journal } from "../../project/trial/journal.js";
import { UserError } from "../../project/user-error.js";
import { counted } from "../../project/wording.js";
import { complain } from "../outcome.js";
import { versionOf, type Call, type CandidateFile, type Version } from "./candidates.js";
import { runsToBisect, Search } from "./find-culprits.js";
import { describeUndone, placeOf, quoted } from "./print-verdicts.js";
import { Probes, type Reach } from "./reach-probe.js";
import { showRun } from "./run-progress.js";
import type { Failure, TestCommand } from "./test-command.js";

export interface Rejection {
  calls: Call[];
  reason: string;
  output: string;
}

export interface Verdicts {
  rejections: Rejection[];
  fixed: { call: Call; reach: Reach }[];
  /** False where the probes upset the command, so that a call may have been reached unseen. */
  isReachComplete: boolean;
  isFlaky: boolean;
  /** What the files now hold. */
  versions: Version[];
  /** How many were left out, because someone edited them meanwhile. */
  lostFiles: number;
  runs: number;
}

interface Settings {
  concurrency?: number;
  probes?: Probes;
}

const VERBS: Record<Failure["kind"], string> = { failed: "fail", "timed out": "time out", stalled: "stall" };

export class Verification {
  readonly #files: Set<CandidateFile>;
  readonly #journal: Journal;
  readonly #command: TestCommand;
  readonly #search = new Search<Call, Failure>();
  readonly #rejections: Rejection[] = [];
  #lostFiles = 0;
  #versions: Version[] = [];
  #runs = 0;

  constructor(files: CandidateFile[], journal: Journal, command: TestCommand) {
    this.#files = new Set(files);
    this.#journal = journal;
    this.#command = command;
    for (const { source, read } of files) journal.add(source.path, read.bytes);
  }

  /** Leaves the files with the fixes that passed. If it throws, the caller undoes the journal. */
  async run(): Promise<Verdicts> {
    const broken = await this.#trial([], {}, 3);
    if (broken) {
      process.stderr.write(
        quoted(broken.output)
          .map((line) => `${line}\n`)
          .join(""),
      );
      throw new UserError("The command fails on the untouched code, so nothing was changed.");
    }
    const { probes, isReachComplete } = await this.#passAtOne();
    await this.#passAtRealLimit();
    return {
      rejections: this.#rejections,
      fixed: this.#versions
        .flatMap(({ rewritten }) => rewritten)
        .map((call) => ({ call, reach: probes.reachOf(call.id) })),
      isReachComplete,
      isFlaky: this.#search.isFlaky,
      versions: this.#versions,
      lostFiles: this.#lostFiles,
      runs: this.#runs,
    };
  }

  /** A call on a rejected call's line is under the same comment, and so is not rewritten either. */
  #remaining(): Call[] {
    const rejected = new Set(this.#rejections.flatMap(({ calls }) => calls));
    return [...this.#files].flatMap(({ calls }) => calls).filter((call) => !rejected.has(call));
  }

  /** Only code without probes can get a call rejected: a linter or a coverage check may object to them. */
  async #passAtOne(): Promise<{ probes: Probes; isReachComplete: boolean }> {
    for (let hasPassedBare = false; ;) {
      const calls = this.#remaining();
      const probes = new Probes(this.#journal.scratch, this.#runs);
      if (calls.length === 0 || !(await this.#trial(calls, { concurrency: 1, probes }, 2))) {
        if (hasPassedBare) this.#search.noteContradiction();
        return { probes, isReachComplete: true };
      }
      if (hasPassedBare) return { probes, isReachComplete: false };
      hasPassedBare = await this.#passesOrRejects(calls, { concurrency: 1 }, 2);
    }
  }

  async #passAtRealLimit(): Promise<void> {
    while (await this.#trial(this.#remaining(), {}, 1)) {
      if (await this.#passesOrRejects(this.#remaining(), {}, 1)) return this.#search.noteContradiction();
    }
  }

  /** Runs calls that have just failed once more. If they fail again, it rejects those at fault. */
  async #passesOrRejects(calls: Call[], settings: Settings, runsAfter: number): Promise<boolean> {
    const trial = (chosen: Call[], runsLeft: number) => this.#trial(chosen, settings, runsLeft + runsAfter);
    if (!(await this.#search.failure(calls, runsToBisect(calls.length) + 1, trial))) return true;
    const culprits = await this.#search.culpritsAmong(calls, trial);
    if (!culprits) return false;
    const others = culprits.calls.length - 1;
    const limit = settings.concurrency ? "runs one at a time" : "is limited";
    const partners = others > 0 ? `, together with ${counted(others, "other call")}` : "";
    const reason = `the tests ${VERBS[culprits.failure.kind]} when this ${limit}${partners}`;
    this.#rejections.push({ calls: culprits.calls, reason, output: culprits.failure.output });
    return false;
  }

  async #trial(calls: Call[], settings: Settings, runsLeft: number): Promise<Failure | undefined> {
    const ignored = new Map(this.#rejections.flatMap(({ calls, reason }) => calls.map((call) => [call, reason])));
    const choice = { ...settings, fixed: new Set(calls), ignored };
    const versions = [...this.#files].map((file) => versionOf(file, choice));
    this.#journal.write(new Map(versions.map(({ file, bytes }) => [file.source.path, bytes])));
    this.#dropEditedFiles();

    const more = runsLeft > 1 ? `about ${runsLeft - 1} more` : "probably the last";
    const end = showRun(`Run ${++this.#runs} (${more}): ${describe(calls, settings)}`, () => this.#command.latestLine);
    const failure = await this.#command.run().catch((error: unknown) => {
      end("stopped");
      throw error;
    });
    end(failure?.kind ?? "passed");

    const hasLostFile = this.#dropEditedFiles();
    this.#versions = versions.filter(({ file }) => this.#files.has(file));
    // The edit, and not a fix, may be what failed.
    return failure && hasLostFile && this.#runs > 1 ? this.#trial(calls, settings, runsLeft) : failure;
  }

  #dropEditedFiles(): boolean {
    const paths = this.#journal.editedFiles();
    paths.flatMap((path) => describeUndone(this.#journal.release(path))).forEach(complain);
    this.#lostFiles += paths.length;
    for (const file of this.#files) if (paths.includes(file.source.path)) this.#files.delete(file);
    return paths.length > 0;
  }
}

function describe(calls: Call[], { concurrency }: Settings): string {
  if (calls.length === 0) return "no fixes";
  const fixes = calls.length > 1 ? `${calls.length} fixes` : `the fix at ${placeOf(calls[0]!)}`;
  return `${fixes} at ${concurrency ? `a limit of ${concurrency}` : "the real limit"}`;
}
