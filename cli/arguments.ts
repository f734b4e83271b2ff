import { parseArgs } from "node:util";
import { DEFAULT_CONCURRENCY } from "../project/concurrency.js";
import { CONFIG_KEYS, unmetBy } from "../project/config-schema.js";
import { DEFAULT_OPTIONS, type Options } from "../project/options.js";
import { UserError } from "../project/user-error.js";

export const USAGE = `Finds Promise.all over input that can be large, and rewrites it to a limiter.

Usage:
  headgate [options] [paths]   check files, folders or globs (default: the current folder)
  headgate [options] FILE:42   check or fix only the call on that line
  headgate vendor FILE         write the limiter as one self-contained file

Options:
  --fix              apply the safe fixes
  --verify COMMAND   with --fix: keep only the fixes with which COMMAND, such as "npm test", passes
  --diff             print the safe fixes as a patch, and write nothing
  --since REF        check only the files that changed since a git branch, tag or commit
  --write-baseline   list today's reports in headgate-baseline.json, so that only new calls are reported
  --no-baseline      report and fix the calls in the baseline too
  --trace COMMAND    run COMMAND, such as "npm run build", and report the calls that got wide
  --trace-from DIR   the same, from what \`node --import headgate/trace\` wrote to DIR (can be repeated)
  --format NAME      stylish (default), json, sarif or github
  -h, --help         show this text
  -v, --version      show the version

Options of the rule, which override headgate.json:
  --min-risk RISK    report and fix only calls of this risk or more: high, medium (default) or low
  --concurrency N    the limit that the fix writes, or one for each resource, such as query=2,file=32
                     (default: ${Object.entries(DEFAULT_CONCURRENCY)
                       .map((pair) => pair.join("="))
                       .join(",")})
  --max-items N      input proven to be at most this long is not reported (default: ${DEFAULT_OPTIONS.maxItems})
  --runtime WHERE    where the fix imports from: a package or alias, a vendored file, or "inline"
  --limiters A,B     more names that mean "already limited"
  --[no-]strict      the same as --min-risk low
  --on-error MODE    what the limiter does after a rejection: continue (default), stop or drain

Exit code: 0 if no error is left, 1 if one is, 2 if the check could not be done in full.`;

const FORMAT_NAMES = ["stylish", "json", "sarif", "github"] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

/** A shell command to run under the probe, as it was typed, or the folders that earlier runs wrote to. */
export type TraceRequest = { kind: "run"; command: string } | { kind: "read"; folders: string[] };

export interface CheckCommand {
  kind: "check";
  paths: string[];
  mode: "report" | "fix" | "diff";
  baseline: "apply" | "ignore" | "write";
  format: FormatName;
  since: string | undefined;
  /** A shell command, as it was typed. */
  verify: string | undefined;
  /** Given where only the calls that a run measured are wanted. */
  trace: TraceRequest | undefined;
  /** Only those that were given. */
  ruleOptions: Partial<Options>;
}

export type Command = CheckCommand | { kind: "vendor"; file: string } | { kind: "help" } | { kind: "version" };

const OPTIONS = {
  fix: { type: "boolean" },
  verify: { type: "string" },
  diff: { type: "boolean" },
  since: { type: "string" },
  "write-baseline": { type: "boolean" },
  "no-baseline": { type: "boolean" },
  trace: { type: "string" },
  "trace-from": { type: "string" },
  format: { type: "string" },
  concurrency: { type: "string" },
  "min-risk": { type: "string" },
  "max-items": { type: "string" },
  runtime: { type: "string" },
  limiters: { type: "string" },
  strict: { type: "boolean" },
  "no-strict": { type: "boolean" },
  "on-error": { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

type FlagName = keyof typeof OPTIONS;

interface Flag {
  name: FlagName;
  value: string;
}

function readFlags(args: string[]): { flags: Flag[]; positionals: string[] } {
  // Not strict, because Node's own messages take several lines and refuse a value such as -1 without naming it.
  const parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true, strict: false, tokens: true });
  const flags = parsed.tokens.flatMap((token) => {
    if (token.kind !== "option") return [];
    const { rawName, value } = token;
    if (!Object.hasOwn(OPTIONS, token.name))
      throw new UserError(`There is no option ${rawName}. See \`headgate --help\`.`);
    const name = token.name as FlagName;
    const takesValue = OPTIONS[name].type === "string";
    if (takesValue && (!value?.trim() || value.startsWith("--"))) throw new UserError(`${rawName} needs a value.`);
    if (!takesValue && value !== undefined) throw new UserError(`${rawName} takes no value.`);
    return { name, value: value ?? "" };
  });
  return { flags, positionals: parsed.positionals };
}

const integerIn = (text: string): number | undefined => (/^\d+$/.test(text) ? Number(text) : undefined);

/** `8`, or `query=2,file=32`. */
function concurrencyIn(text: string): unknown {
  if (!text.includes("=")) return integerIn(text);
  const pairs = text.split(",").map((pair) => pair.trim().split(/=(.*)/));
  return Object.fromEntries(pairs.map(([resource, number = ""]) => [resource, integerIn(number)]));
}

function ruleOptionsOf(flags: Flag[]): Partial<Options> {
  const options: Partial<Options> = {};
  for (const { name, value: text } of flags) {
    const set = (key: keyof Options, value: unknown) => {
      const wanted = unmetBy(value, CONFIG_KEYS[key]!);
      if (wanted) throw new UserError(`--${name} must be ${wanted}, not ${JSON.stringify(text)}.`);
      Object.assign(options, { [key]: value });
    };
    if (name === "concurrency") set("concurrency", concurrencyIn(text));
    if (name === "min-risk") set("minRisk", text);
    if (name === "max-items") set("maxItems", integerIn(text));
    if (name === "runtime") set("runtime", text);
    if (name === "on-error") set("onError", text);
    if (name === "strict" || name === "no-strict") set("strict", name === "strict");
    if (name === "limiters") set("limiters", [...(options.limiters ?? []), ...text.split(",").map((it) => it.trim())]);
  }
  return options;
}

function traceOf(flags: Flag[], format: FormatName): TraceRequest | undefined {
  const valuesOf = (name: FlagName) => flags.filter((flag) => flag.name === name).map(({ value }) => value);
  const [commands, folders] = [valuesOf("trace"), valuesOf("trace-from")];
  const [command] = commands;
  if (!command && folders.length === 0) return undefined;
  const flag = command ? "--trace" : "--trace-from";
  if (commands.length > 1) throw new UserError('--trace takes one command. Join several, as in "a && b".');
  if (command && folders.length > 0) {
    throw new UserError("--trace makes a new trace and --trace-from reads old ones. Give one of the two.");
  }
  if (format !== "stylish" && format !== "json") {
    throw new UserError(`${flag} prints the formats stylish and json, not ${format}.`);
  }
  if (valuesOf("since").length > 0) {
    throw new UserError(`${flag} chooses the calls by what a run measured, so it cannot be used with --since.`);
  }
  return command ? { kind: "run", command } : { kind: "read", folders };
}

const NOT_WITH_WRITING: FlagName[] = ["no-baseline", "fix", "diff", "trace", "trace-from", "format"];

function baselineOf(flags: Flag[]): CheckCommand["baseline"] {
  const names = flags.map(({ name }) => name);
  if (!names.includes("write-baseline")) return names.includes("no-baseline") ? "ignore" : "apply";
  const other = names.find((name) => NOT_WITH_WRITING.includes(name));
  if (other) throw new UserError(`--write-baseline cannot be used with --${other}. Run them one by one.`);
  return "write";
}

function checkCommand(flags: Flag[], paths: string[]): CheckCommand {
  const last = (name: FlagName) => flags.findLast((flag) => flag.name === name)?.value;
  const has = (name: FlagName) => last(name) !== undefined;
  const format = FORMAT_NAMES.find((name) => name === (last("format") ?? "stylish"));
  if (!format) {
    throw new UserError(`--format must be one of ${FORMAT_NAMES.join(", ")}, not ${JSON.stringify(last("format"))}.`);
  }
  if (has("diff") && has("verify")) throw new UserError("--verify edits files, so it cannot be used with --diff.");
  if (has("verify") && !has("fix")) throw new UserError("--verify needs --fix.");
  if (has("diff") && format !== "stylish") {
    throw new UserError(`--diff and --format ${format} would share the standard output. Run them one by one.`);
  }
  return {
    kind: "check",
    paths: paths.length > 0 ? paths : ["."],
    mode: (["diff", "fix"] as const).find(has) ?? "report",
    baseline: baselineOf(flags),
    format,
    since: last("since"),
    verify: last("verify"),
    trace: traceOf(flags, format),
    ruleOptions: ruleOptionsOf(flags),
  };
}

export function parseCommand(args: string[]): Command {
  const { flags, positionals } = readFlags(args);
  if (flags.some(({ name }) => name === "help")) return { kind: "help" };
  if (flags.some(({ name }) => name === "version")) return { kind: "version" };
  if (args[0] !== "vendor") return checkCommand(flags, positionals);
  const [, file] = positionals;
  if (file && args.length === 2) return { kind: "vendor", file };
  throw new UserError(
    "`vendor` takes one file, such as src/headgate.ts. To check a folder of that name, write ./vendor.",
  );
}
