// Shows which fixed calls the tests reach. The probe is written into the source, so it survives any build or sandbox.
import { join } from "node:path";
import { applyEdits } from "../../engine/minimal-edits.js";
import type { Edit } from "../../engine/vocabulary.js";
import { exists } from "../../project/disk.js";
import { COMPONENT_FILE } from "../../project/paths.js";

/** With two or more items, a limit of 1 has made one wait. */
export type Reach = "several" | "fewer" | "none";

const PLACEHOLDER = /headgateProbe\(([^()]+), (\d+)\)/g;

/** What the fix writes in place of the limiter's name. `withProbes` completes it. */
export function probedLimiter(name: string, callId: number): string {
  return `headgateProbe(${name}, ${callId})`;
}

export class Probes {
  readonly #prefix: string;
  /** One call may become several calls of the limiter, and each has a probe. */
  readonly #byCall = new Map<number, number[]>();
  #count = 0;

  /** A probe that is reached leaves a file in `folder`. */
  constructor(folder: string, run: number) {
    this.#prefix = join(folder, `${run}-`);
  }

  withProbes(text: string, path: string): string {
    const names = new Map<number, string>();
    const edits = Array.from(text.matchAll(PLACEHOLDER), ({ 0: whole, 1: limiter, 2: callId, index }): Edit => {
      const probe = this.#count++;
      this.#byCall.set(Number(callId), [...(this.#byCall.get(Number(callId)) ?? []), probe]);
      const end = COMPONENT_FILE.test(path) ? text.indexOf("</script", index) : text.length;
      if (!names.has(end)) names.set(end, `headgateProbe${probe}`);
      return { start: index, end: index + whole.length, text: `${names.get(end)}(${limiter}, ${probe})` };
    });
    for (const [end, name] of names) {
      const tag = text.slice(text.lastIndexOf("<script", end)).split(">", 1)[0]!;
      const isTyped = COMPONENT_FILE.test(path) ? /\blang=["']?t/.test(tag) : /\.[cm]?tsx?$/i.test(path);
      edits.push({ start: end, end, text: declaration(name, this.#prefix, isTyped) });
    }
    return applyEdits(
      text,
      edits.sort((left, right) => left.start - right.start),
    );
  }

  reachOf(callId: number): Reach {
    const probes = this.#byCall.get(callId) ?? [];
    const hasSeen = (items: number) => (probe: number) => exists(`${this.#prefix}${probe}.${items}`);
    if (probes.length > 0 && probes.every(hasSeen(2))) return "several";
    return probes.some(hasSeen(0)) ? "fewer" : "none";
  }
}

/** It keeps the limiter's type, and stands on one line under comments that quiet a project's checks. */
function declaration(name: string, prefix: string, isTyped: boolean): string {
  const head = isTyped
    ? `function ${name}<Limiter>(limiter: Limiter, probe: number): Limiter`
    : `function ${name}(limiter, probe)`;
  const path = JSON.stringify(prefix).replace(
    /[^ -;=-~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const mark = [
    `var key = probe + "." + items; if (${name}[key]) return; ${name}[key] = true;`,
    `try { globalThis["process"].getBuiltinModule("fs").writeFileSync(${path} + key, ""); } catch (error) {}`,
  ];
  const wrapper = [
    "var started = 0; mark(0);",
    "function counted() { if (++started === 2) mark(2); return task.apply(this, arguments); }",
    'return limiter(items, limit, typeof task === "function" ? counted : task);',
  ];
  return [
    "",
    "// Written by `headgate --verify` for one run of the tests.",
    "/* eslint-disable */ /* istanbul ignore next */ /* c8 ignore next 5 */",
    "/** @template Limiter @param {Limiter} limiter @param {number} probe @returns {Limiter} */",
    "// prettier-ignore",
    "// @ts-ignore",
    `${head} { function mark(items) { ${mark.join(" ")} } return function (items, limit, task) { ${wrapper.join(" ")} }; }`,
    "",
  ].join("\n");
}
