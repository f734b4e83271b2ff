#!/usr/bin/env node
import { version } from "../package.json";
import { causeOf, UserError } from "../project/user-error.js";
import { USAGE, parseCommand } from "./arguments.js";
import { check } from "./check.js";
import { AS_CHECKER, runChecker } from "./checker.js";
import { EXIT, complain } from "./outcome.js";
import { trace } from "./trace/trace.js";
import { vendor } from "./vendor.js";

async function run(args: string[]): Promise<number> {
  if (args[0] === AS_CHECKER) {
    runChecker();
    return EXIT.clean;
  }
  const command = parseCommand(args);
  if (command.kind === "check") return command.trace ? trace(command.trace, command) : check(command);
  if (command.kind === "vendor") vendor(command.file);
  else console.log(command.kind === "help" ? USAGE : version);
  return EXIT.clean;
}

// A reader such as `head` may leave early, and the exit code then still tells what was found.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  complain(`Could not print the report: ${causeOf(error)}`);
  process.exitCode = EXIT.failed;
});
process.stderr.on("error", () => {});

try {
  const exitCode = await run(process.argv.slice(2));
  process.exitCode ??= exitCode;
} catch (error) {
  if (error instanceof UserError) complain(error.message);
  else console.error(error);
  process.exitCode = EXIT.failed;
}
