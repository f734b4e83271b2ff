#!/usr/bin/env node
import plugin from "../eslint-plugin/index.js";
import { USAGE, parseCommand } from "./arguments.js";
import { check } from "./check.js";
import { EXIT, UserError, complain } from "./outcome.js";
import { vendor } from "./vendor.js";

async function run(args: string[]): Promise<number> {
  const command = parseCommand(args);
  if (command.kind === "check") return check(command);
  if (command.kind === "vendor") vendor(command.file);
  else console.log(command.kind === "help" ? USAGE : plugin.meta.version);
  return EXIT.clean;
}

try {
  process.exitCode = await run(process.argv.slice(2));
} catch (error) {
  if (error instanceof UserError) complain(error.message);
  else console.error(error);
  process.exitCode = EXIT.failed;
}
