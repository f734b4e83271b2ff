// Edits that are only on trial. Each is recorded before it is made, so that even after a kill it can be undone.
import { randomUUID } from "node:crypto";
import { lstatSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { basename, join } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { namesIn, unlessFailing } from "../disk.js";
import { isWithin } from "../paths.js";
import { causeOf, UserError } from "../user-error.js";
import { ChangedError, replaceFile } from "../write-file.js";
import { endTree, identityOf, TREE_VARIABLE } from "./process-tree.js";
import { isMarked, undoTrial, type Undone } from "./undo-trial.js";

/** A stored format: a later release must be able to undo what this one left. */
interface Stored {
  version: 1;
  pid: number;
  identity: string | undefined;
  treeId: string;
  folder: string;
  scratch: string;
  /** In base64. Of the `trials`, the file holds the first, or the second if a write was under way. */
  files: Record<string, { original: string; trials: string[] }>;
  /** Files that still hold a trial which could not be taken out, each with the path of its original's copy. */
  left?: Record<string, string>;
}

const PREFIX = "verify-";

/** Outside the project, where the user's command can neither see nor clean it. The second is for a read-only home. */
function journalFolders(): string[] {
  const state = process.env.XDG_STATE_HOME || unlessFailing(() => join(homedir(), ".local", "state"));
  return [...(state ? [join(state, "headgate")] : []), join(tmpdir(), `headgate-${process.getuid?.() ?? "state"}`)];
}

const fromBase64 = (text: string): Buffer => Buffer.from(text, "base64");

export class Journal {
  readonly #path: string;
  readonly #stored: Stored;

  private constructor(path: string, stored: Stored) {
    this.#path = path;
    this.#stored = stored;
  }

  static begin(folder: string): Journal {
    const isUsable = (home: string): boolean =>
      unlessFailing(() => (mkdirSync(home, { recursive: true, mode: 0o700 }), true)) ?? false;
    const home = journalFolders().find(isUsable);
    if (!home)
      throw new UserError(`There is nowhere to keep the original files: tried ${journalFolders().join(", ")}.`);
    const { pid } = process;
    const treeId = randomUUID();
    const scratch = mkdtempSync(join(tmpdir(), "headgate-verify-"));
    const stored: Stored = { version: 1, pid, identity: identityOf(pid), treeId, folder, scratch, files: {} };
    const journal = new Journal(join(home, `${PREFIX}${treeId}.json`), stored);
    journal.#save();
    return journal;
  }

  /** The journals of other runs, ended or not, that were started in, above or below one of these places. */
  static around(places: string[]): Journal[] {
    const paths = journalFolders().flatMap((home) =>
      namesIn(home)
        .filter((name) => name.startsWith(PREFIX) && name.endsWith(".json"))
        .map((name) => join(home, name)),
    );
    return paths.flatMap((path) => {
      const stored = isOwnFile(path)
        ? unlessFailing(() => JSON.parse(readFileSync(path, "utf8")) as Stored)
        : undefined;
      if (stored?.version !== 1) return [];
      const touched = [stored.folder, ...Object.keys({ ...stored.files, ...stored.left })];
      const isNear = places.some((place) => touched.some((each) => isWithin(place, each) || isWithin(each, place)));
      return isNear ? [new Journal(path, stored)] : [];
    });
  }

  get treeId(): string {
    return this.#stored.treeId;
  }

  /** A folder that lasts as long as the journal. */
  get scratch(): string {
    return this.#stored.scratch;
  }

  get isRunning(): boolean {
    const identity = identityOf(this.#stored.pid);
    return this.#stored.pid !== process.pid && identity !== undefined && identity === this.#stored.identity;
  }

  /** Whether its command started this process, as a test script that also runs headgate does. */
  get isOurParent(): boolean {
    return process.env[TREE_VARIABLE] === this.treeId;
  }

  /** Takes a file on, as it was read. */
  add(path: string, original: Buffer): void {
    const bytes = original.toString("base64");
    this.#stored.files[path] = { original: bytes, trials: [bytes] };
  }

  /** The files that someone else has changed since our last write. */
  editedFiles(): string[] {
    return Object.entries(this.#stored.files)
      .filter(([path, { trials }]) => unlessFailing(() => readFileSync(path).toString("base64")) !== trials[0])
      .map(([path]) => path);
  }

  /** Puts new contents on trial. A file that someone else has changed is left out, and shows in `editedFiles`. */
  write(contents: Map<string, Buffer>): void {
    const { files } = this.#stored;
    const changes = [...contents].filter(([path, bytes]) => !bytes.equals(fromBase64(files[path]!.trials[0]!)));
    for (const [path, bytes] of changes) files[path]!.trials[1] = bytes.toString("base64");
    this.#save();
    for (const [path, bytes] of changes) {
      try {
        replaceFile(path, bytes, fromBase64(files[path]!.trials[0]!));
        files[path]!.trials.shift();
      } catch (error) {
        if (!(error instanceof ChangedError)) throw new UserError(`Could not write ${path}: ${causeOf(error)}`);
        files[path]!.trials.pop();
      }
    }
    this.#save();
  }

  /** Takes our edits out of a file, and lets go of it. */
  release(path: string): Undone {
    const { original, trials } = this.#stored.files[path]!;
    const backup = `${this.#path.replace(/\.json$/, "")}-${randomUUID().slice(0, 8)}-${basename(path)}`;
    const undone = undoTrial(path, fromBase64(original), trials.map(fromBase64), backup);
    delete this.#stored.files[path];
    if (undone.outcome === "left" && undone.isMarked) (this.#stored.left ??= {})[path] = backup;
    return undone;
  }

  /** Takes all our edits out, and ends the journal. */
  undo(): Undone[] {
    endTree(this.treeId);
    const undone = Object.keys(this.#stored.files).map((path) => this.release(path));
    this.keep();
    return undone;
  }

  /** The files from which the user has yet to take a trial. */
  leftovers(): { path: string; backup: string }[] {
    return Object.entries(this.#stored.left ?? {})
      .filter(([path]) => isMarked(unlessFailing(() => readFileSync(path))))
      .map(([path, backup]) => ({ path, backup }));
  }

  /** Ends the journal, so that the edits stay. It lives on only to remember its leftovers. */
  keep(): void {
    this.#stored.files = {};
    if (this.leftovers().length > 0) this.#save();
    else rmSync(this.#path, { force: true });
    rmSync(this.scratch, { recursive: true, force: true });
  }

  #save(): void {
    writeFileAtomic.sync(this.#path, JSON.stringify(this.#stored), { mode: 0o600 });
  }
}

/** In a shared temporary folder, another user's file must not tell us what to write. */
function isOwnFile(path: string): boolean {
  return !process.getuid || unlessFailing(() => lstatSync(path).uid) === process.getuid();
}
