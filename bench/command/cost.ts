import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

export interface Cost {
  /** User and system time, with that of all threads and child processes. */
  cpuSeconds: number;
  /** The sum of the peaks of the program and of the Node processes that it starts with its own flags. */
  peakMegabytes: number;
  output: string;
}

const MEMORY_PROBE = `data:text/javascript,import { appendFileSync } from "node:fs"; import { isMainThread } from "node:worker_threads";
if (isMainThread) process.on("exit", () => appendFileSync(process.env.PEAKS_FILE, process.resourceUsage().maxRSS + " "));`;

/** Runs a Node program that exits with 0 or 1, as a linter does. It needs a POSIX shell, for `times`. */
export function costOf(args: string[], cwd: string): Cost {
  const script = '"$@"; status=$?; times >&3; exit $status';
  const probe = MEMORY_PROBE.replaceAll("\n", " ");
  const peaksFile = path.join(mkdtempSync(path.join(tmpdir(), "headgate-peaks-")), "peaks");
  const { status, output } = spawnSync("sh", ["-c", script, "sh", process.execPath, "--import", probe, ...args], {
    cwd,
    env: { ...process.env, PEAKS_FILE: peaksFile },
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const [, stdout, stderr, measures] = output as string[];
  if (status !== 0 && status !== 1) throw new Error(`${args.join(" ")} exited with ${status}:\n${stderr}`);
  const times = Array.from(
    measures!.matchAll(/(\d+)m([\d.]+)s/g),
    ([, minutes, seconds]) => +minutes! * 60 + +seconds!,
  );
  const peaks = readFileSync(peaksFile, "utf8").trim().split(" ").map(Number);
  rmSync(path.dirname(peaksFile), { recursive: true });
  return {
    cpuSeconds: times.reduce((sum, time) => sum + time),
    peakMegabytes: peaks.reduce((sum, peak) => sum + peak) / 1024,
    output: stdout!,
  };
}

/** The run with the median CPU time of each contender. They take turns, so that a busy moment falls on all. */
export function medians<Name extends string>(rounds: number, contenders: Record<Name, () => Cost>): Record<Name, Cost> {
  const entries = Object.entries<() => Cost>(contenders);
  const runs = Array.from({ length: rounds }, () => entries.map(([, run]) => run()));
  const median = (index: number) =>
    runs.map((round) => round[index]!).sort((left, right) => left.cpuSeconds - right.cpuSeconds)[rounds >> 1];
  return Object.fromEntries(entries.map(([name], index) => [name, median(index)])) as Record<Name, Cost>;
}

export function printCosts(title: string, costs: Record<string, Cost>): void {
  const [first] = Object.values(costs);
  console.log(`\n${title}\n\n| | CPU time | Ratio | Peak memory | Ratio |\n| --- | --- | --- | --- | --- |`);
  for (const [name, { cpuSeconds, peakMegabytes }] of Object.entries(costs)) {
    const time = `${cpuSeconds.toFixed(2)} s | ${(cpuSeconds / first!.cpuSeconds).toFixed(2)}`;
    const memory = `${Math.round(peakMegabytes)} MB | ${(peakMegabytes / first!.peakMegabytes).toFixed(2)}`;
    console.log(`| ${name} | ${time} | ${memory} |`);
  }
}
