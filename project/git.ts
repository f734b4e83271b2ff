import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { exists } from "./disk.js";
import { enclosingFolders } from "./paths.js";
import { UserError } from "./user-error.js";

// A hook inherits these, and they would make git take any folder for the top of the hook's repository.
const HOOK_VARIABLES = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR|\w+_PATHSPECS)$/;

export const isRepository = (folder: string): boolean => exists(join(folder, ".git"));
export const repositoryOf = (location: string): string | undefined => enclosingFolders(location).find(isRepository);

/** `status` is null where git is not installed. A listing runs no program that the repository names or holds. */
function git(folder: string, args: string[], input?: string) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.test(name)));
  const settings = ["--no-optional-locks", "-c", "core.fsmonitor=", "-C", folder];
  // Windows looks for a program in the working folder first.
  const cwd = dirname(process.execPath);
  const options = { cwd, env, input, encoding: "utf8", maxBuffer: Infinity, windowsHide: true } as const;
  const { status, stdout, stderr, error } = spawnSync("git", [...settings, ...args], options);
  return { status, output: stdout ?? "", complaint: error ? "git is not installed" : stderr.trim() };
}

const pathsIn = (output: string, folder: string): string[] =>
  output.split("\0").flatMap((name) => (name ? join(folder, name) : []));

/** What is tracked under a folder, or untracked and not ignored. Nothing, if git cannot say. */
export function gitFiles(folder: string, onFailure: (cause: string) => void): string[] | undefined {
  const { status, output, complaint } = git(folder, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  if (status !== 0) return undefined;
  for (const [cause] of complaint.matchAll(/could not open directory .*/g)) onFailure(cause);
  // A file with a merge conflict is listed once for each side.
  return [...new Set(pathsIn(output, folder))];
}

/** The files of `gitFiles` that match a pathspec and hold a text. Nothing, if git finds none or cannot say. */
export function gitFilesWith(text: string, folder: string, pathspecs: string[]): string[] | undefined {
  const search = ["grep", "--threads=1", "--no-full-name", "--no-color", "--untracked", "-lzF", "-e", text];
  const { status, output } = git(folder, [...search, "--", ...pathspecs]);
  return status === 0 ? pathsIn(output, folder) : undefined;
}

/** Those of `relativePaths` that git ignores, which a tracked file never is. Nothing, if git cannot say. */
export function gitIgnored(root: string, relativePaths: string[]): string[] | undefined {
  const input = relativePaths.map((name) => `./${name}\0`).join("");
  const { status, output } = git(root, ["check-ignore", "-z", "--stdin"], input);
  return status === 0 || status === 1 ? pathsIn(output, root) : undefined;
}

const HOW_TO_FETCH = "In a shallow clone, or one of a single branch, run `git fetch origin BRANCH:BRANCH` first";

/** The files that differ from where this branch left `ref`, whether committed, staged, edited or untracked. */
export function changedSince(ref: string, root: string): string[] {
  const lookUp = (name: string) =>
    git(root, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{commit}`]);
  const asWritten = lookUp(ref);
  // A clone has a local branch only for the one that it checked out. The remote's HEAD is another commit than ours.
  const commit = asWritten.status === 0 || /^HEAD\b/.test(ref) ? asWritten : lookUp(`refs/remotes/origin/${ref}`);
  if (commit.status !== 0) {
    const cause =
      commit.complaint.split("\n", 1)[0] || `there is no such commit, here or under origin/. ${HOW_TO_FETCH}`;
    throw new UserError(`Cannot tell what changed since ${JSON.stringify(ref)} in ${root}: ${cause}.`);
  }
  // A shallow clone may not reach back to the fork.
  const fork = git(root, ["merge-base", commit.output.trim(), "HEAD"]);
  const base = (fork.status === 0 ? fork : commit).output.trim();
  return [
    ["diff", "-z", "--name-only", "--no-renames", "--no-ext-diff", "--ignore-submodules", base, "--"],
    ["ls-files", "-z", "--others", "--exclude-standard"],
  ].flatMap((args) => {
    const { status, output, complaint } = git(root, args);
    if (status !== 0) throw new UserError(`git ${args[0]} failed: ${complaint.split("\n", 1)[0]}`);
    return pathsIn(output, root);
  });
}
