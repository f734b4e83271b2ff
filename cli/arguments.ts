import { parseArgs } from "node:util";
import { UserError } from "./outcome.js";

export const USAGE = `Finds Promise.all over input that can be large, and rewrites it to a limiter.

Usage:
  headgate [options] [paths]   check files, folders or globs (default: the current folder)
  headgate vendor FILE         write the limiter as one self-contained file

Options:
  --fix             apply the safe fixes
  --concurrency N   the limit that the fix writes
  --runtime WHERE   where the fix imports from: a package name, a vendored file, or "inline"
  -h, --help        show this text
  -v, --version     show the version

Exit code: 0 if no problem is left, 1 if one is, 2 if the check could not be done in full.`;

export interface CheckCommand {
  kind: "check";
  paths: string[];
  fix: boolean;
  ruleOptions: { concurrency?: number; runtime?: string };
}

export type Command = CheckCommand | { kind: "vendor"; file: string } | { kind: "help" } | { kind: "version" };

const OPTIONS = {
  fix: { type: "boolean" },
  concurrency: { type: "string" },
  runtime: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

function parseOptions(args: string[]) {
  // Not strict, because Node's own messages take several lines and refuse a value such as -1 without naming it.
  const parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true, strict: false, tokens: true });
  for (const token of parsed.tokens) {
    if (token.kind !== "option") continue;
    if (!Object.hasOwn(OPTIONS, token.name)) {
      throw new UserError(`There is no option ${token.rawName}. See \`headgate --help\`.`);
    }
    const takesValue = OPTIONS[token.name as keyof typeof OPTIONS].type === "string";
    if (takesValue && (!token.value || token.value.startsWith("--")))
      throw new UserError(`${token.rawName} needs a value.`);
    if (!takesValue && token.value !== undefined) throw new UserError(`${token.rawName} takes no value.`);
  }
  return parsed;
}

function parseConcurrency(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new UserError(`--concurrency must be a positive integer, not ${JSON.stringify(text)}.`);
}

export function parseCommand(args: string[]): Command {
  const { values, positionals } = parseOptions(args);
  if (values.help) return { kind: "help" };
  if (values.version) return { kind: "version" };
  if (args[0] === "vendor") {
    const [, file] = positionals;
    if (file && args.length === 2) return { kind: "vendor", file };
    throw new UserError(
      "`vendor` takes one file, such as src/headgate.ts. To check a folder of that name, write ./vendor.",
    );
  }

  const ruleOptions: CheckCommand["ruleOptions"] = {};
  if (typeof values.concurrency === "string") ruleOptions.concurrency = parseConcurrency(values.concurrency);
  if (typeof values.runtime === "string") ruleOptions.runtime = values.runtime;
  return { kind: "check", paths: positionals.length > 0 ? positionals : ["."], fix: values.fix === true, ruleOptions };
}
