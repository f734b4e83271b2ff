// Runs a user's command, and ends all that it started.
import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { isFile, unlessFailing } from "../disk.js";

/** Every descendant inherits this variable, so it finds those that left the group and lost their parent. */
export const TREE_VARIABLE = "HEADGATE_PROCESS_TREE";
const IS_WINDOWS = process.platform === "win32";
/** How long to wait for the last output, which a process that escaped could hold open for ever. */
const OUTPUT_GRACE_MS = 1000;

export interface ShellRun {
  command: string;
  /** Names this tree among all processes. */
  treeId: string;
  env: NodeJS.ProcessEnv;
  signal: AbortSignal;
  onOutput(text: string): void;
}

function usersShell(): string | true {
  const { SHELL = "" } = process.env;
  return !IS_WINDOWS && isFile(SHELL) && !/\/(nologin|false)$/.test(SHELL) ? SHELL : true;
}

/** Gives the exit code, or nothing if a signal ended the command. By then none of its processes is left. */
export async function runInShell({ command, treeId, env, signal, onOutput }: ShellRun): Promise<number | undefined> {
  const child = spawn(command, {
    shell: usersShell(),
    detached: !IS_WINDOWS,
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...env, [TREE_VARIABLE]: treeId },
  });
  const streams = [child.stdout, child.stderr];
  for (const stream of streams) stream.setEncoding("utf8").on("data", onOutput);
  const closed = new Promise((resolve) => child.on("close", resolve));
  const guard = guardGroup(child.pid);
  const end = (): void => endTree(treeId, child.pid);
  signal.addEventListener("abort", end);
  try {
    return await new Promise((resolve, reject) => {
      child.on("error", reject).on("exit", (code) => resolve(code ?? undefined));
    });
  } finally {
    signal.removeEventListener("abort", end);
    // On Windows the number of a process that has ended may already be another's.
    if (!IS_WINDOWS) end();
    guard?.kill("SIGKILL");
    const timer = setTimeout(() => streams.forEach((stream) => stream.destroy()), OUTPUT_GRACE_MS);
    await closed;
    clearTimeout(timer);
  }
}

/** If we are killed outright, the pipe to this shell closes, and it ends the group for us. */
function guardGroup(leader: number | undefined): ChildProcess | undefined {
  if (IS_WINDOWS || leader === undefined) return undefined;
  const script = 'read line; kill -s KILL -- "-$0"';
  const guard = spawn("/bin/sh", ["-c", script, String(leader)], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  return guard.on("error", () => undefined);
}

interface Running {
  pid: number;
  parent: number;
  group: number;
  treeId?: string;
}

/** The fields of /proc/PID/stat from the state on. The name before them may hold spaces. */
function linuxStatus(pid: number): string[] | undefined {
  return unlessFailing(() => readFileSync(`/proc/${pid}/stat`, "latin1"))
    ?.replace(/^.*\) /s, "")
    .split(" ");
}

function runningProcesses(): Running[] {
  if (process.platform !== "linux") {
    const listing = spawnSync("ps", ["-A", "-o", "pid=,ppid=,pgid="], { encoding: "utf8" }).stdout ?? "";
    const rows = Array.from(listing.matchAll(/(\d+) +(\d+) +(\d+)/g), (row) => row.slice(1).map(Number));
    return rows.map(([pid, parent, group]) => ({ pid: pid!, parent: parent!, group: group! }));
  }
  const pids = (unlessFailing(() => readdirSync("/proc")) ?? []).map(Number).filter(Number.isInteger);
  return pids.flatMap((pid) => {
    const [state, parent, group] = linuxStatus(pid) ?? [];
    if (state === undefined || state === "Z") return [];
    const variables = unlessFailing(() => readFileSync(`/proc/${pid}/environ`, "latin1"))?.split("\0");
    const treeId = variables?.find((each) => each.startsWith(`${TREE_VARIABLE}=`))?.split("=")[1];
    return [{ pid, parent: Number(parent), group: Number(group), treeId }];
  });
}

/** A process that forks as it is killed is caught by the next round. */
const MAX_ROUNDS = 5;

/** Ends the leader's group, whatever carries the tree's name, and the descendants of both. */
export function endTree(treeId: string, leader?: number): void {
  if (IS_WINDOWS) {
    if (leader !== undefined) spawnSync("taskkill", ["/T", "/F", "/PID", String(leader)]);
    return;
  }
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const running = runningProcesses().filter(({ pid }) => pid !== process.pid);
    const ours = new Set(
      running.filter((each) => each.treeId === treeId || each.group === leader).map(({ pid }) => pid),
    );
    for (const parent of ours) for (const each of running) if (each.parent === parent) ours.add(each.pid);
    for (const pid of leader === undefined ? ours : [-leader, ...ours])
      unlessFailing(() => process.kill(pid, "SIGKILL"));
    if (ours.size === 0) return;
  }
}

const START_TIME_FIELD = 19;

/** Differs for a later process with the same number, where the system tells. Nothing, if it does not run. */
export function identityOf(pid: number): string | undefined {
  if (process.platform !== "linux") return unlessFailing(() => process.kill(pid, 0)) ? String(pid) : undefined;
  const status = linuxStatus(pid);
  return status && status[0] !== "Z" ? `${pid} ${status[START_TIME_FIELD]}` : undefined;
}
