// The applications of the corpus. They are checked out into a scratch folder, and never committed.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

export interface Application {
  owner: string;
  name: string;
  commit: string;
}

const pinned = (repository: string, commit: string): Application => {
  const [owner, name] = repository.split("/") as [string, string];
  return { owner, name, commit };
};

export const SETS = {
  /** The rule is corrected on these. */
  tuning: [
    pinned("NodeBB/NodeBB", "ab329b3b4c"),
    pinned("Unleash/unleash", "ceeb5a9ca6"),
    pinned("withastro/astro", "99d3d3dbbf"),
    pinned("keystonejs/keystone", "da5ac70169"),
    pinned("documenso/documenso", "75330166cc"),
    pinned("firebase/firebase-tools", "a786bda73b"),
    pinned("parse-community/parse-server", "7ea2a2953e"),
    pinned("netlify/cli", "88ece29155"),
  ],
  /** The published figures come from these, so nothing in the rule may be corrected on them. */
  "held-out": [
    pinned("mfts/papermark", "7ff2e657ed"),
    pinned("dubinc/dub", "1de955f782"),
    pinned("advplyr/audiobookshelf", "1b46d68027"),
    pinned("docmost/docmost", "549cf7c005"),
    pinned("electron-userland/electron-builder", "8e95ad0e00"),
  ],
};

export const repositoryOf = ({ owner, name }: Application): string => `${owner}/${name}`;

export const GITHUB = "https://github.com/{owner}/{name}.git";

/** Outside the checkout, and kept between runs. */
export const SCRATCH = path.join(tmpdir(), "headgate-applications");

/** Source files, and those that say how they are resolved, ignored and formatted. */
const WANTED_FILES = [
  ...["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts", "vue", "svelte"].map((extension) => `*.${extension}`),
  ...["package.json", "tsconfig*.json", "**/tsconfig/*.json", "jsconfig.json", "pnpm-workspace.yaml", "biome.json*"],
  ...[".gitignore", ".gitattributes", ".editorconfig", ".prettier*"],
];

function git(...args: string[]): void {
  execFileSync("git", args, { stdio: ["ignore", "ignore", "inherit"] });
}

/** The folder of an application at its commit. `from` is a git URL or a local path, with `{owner}` and `{name}` in it. */
export function checkOut({ owner, name, commit }: Application, from: string): string {
  const folder = path.join(SCRATCH, `${owner}-${name}-${commit}`);
  if (existsSync(folder)) return folder;
  const origin = from.replaceAll("{owner}", owner).replaceAll("{name}", name);
  const unfinished = `${folder}.partial`;
  console.error(`Checking out ${owner}/${name} at ${commit}`);
  rmSync(unfinished, { recursive: true, force: true });
  mkdirSync(SCRATCH, { recursive: true });
  git(
    "clone",
    "--quiet",
    "--no-checkout",
    existsSync(origin) ? "--shared" : "--filter=blob:none",
    "--",
    origin,
    unfinished,
  );
  git("-C", unfinished, "sparse-checkout", "set", "--no-cone", ...WANTED_FILES);
  git("-C", unfinished, "checkout", "--quiet", "--detach", commit);
  renameSync(unfinished, folder);
  return folder;
}

/** Lends out an application at another commit. The folder shares the objects of the pinned one, and is then removed. */
export function atCommit<Result>(pinnedFolder: string, commit: string, use: (folder: string) => Result): Result {
  const scratch = mkdtempSync(path.join(SCRATCH, "history-"));
  const folder = path.join(scratch, commit);
  try {
    git("-C", pinnedFolder, "worktree", "add", "--quiet", "--no-checkout", "--detach", folder, commit);
    git("-C", folder, "sparse-checkout", "set", "--no-cone", ...WANTED_FILES);
    git("-C", folder, "checkout", "--quiet");
    return use(folder);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    git("-C", pinnedFolder, "worktree", "prune");
  }
}
