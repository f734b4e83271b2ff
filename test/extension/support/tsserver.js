import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { applyEdits } from "../../../engine/minimal-edits.js";

/** A real tsserver process that looks for plugins in a project. `require` decides which TypeScript it is. */
export class Tsserver {
  #waiting = new Map();
  #texts = new Map();
  #sequence = 0;

  constructor(project, require = createRequire(import.meta.url)) {
    this.project = project;
    const options = ["--disableAutomaticTypingAcquisition", "--logVerbosity", "normal", "--logFile", "tsserver.log"];
    const probe = ["--pluginProbeLocations", project.directory];
    const script = require.resolve("typescript/lib/tsserver.js");
    this.process = spawn(process.execPath, [script, ...options, ...probe], { cwd: project.directory });
    createInterface({ input: this.process.stdout }).on("line", (line) => {
      if (line === "" || line.startsWith("Content-Length")) return;
      const message = JSON.parse(line);
      this.#waiting.get(message.type === "event" ? message.event : message.request_seq)?.(message);
    });
  }

  async request(command, args) {
    const seq = ++this.#sequence;
    this.process.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    const { success, message, body } = await new Promise((settle) => this.#waiting.set(seq, settle));
    assert.ok(success, message);
    return body;
  }

  /** Resolves at the next event of this name. */
  event(name) {
    return new Promise((settle) => this.#waiting.set(name, settle));
  }

  open(name, text = this.project.read(name)) {
    this.#texts.set(name, text);
    return this.request("updateOpen", { openFiles: [{ file: this.#pathOf(name), fileContent: text }] });
  }

  diagnostics(name) {
    return this.request("semanticDiagnosticsSync", { file: this.#pathOf(name) });
  }

  async findings(name) {
    return (await this.diagnostics(name)).filter(({ source }) => source === "headgate");
  }

  /** Each quick fix for a diagnostic, with the text that it gives as `output`. */
  async fixes(name, { start, end, code }) {
    const range = { startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset };
    const fixes = await this.request("getCodeFixes", { file: this.#pathOf(name), ...range, errorCodes: [code] });
    return fixes.map((fix) => ({ ...fix, output: this.#outputOf(name, fix) }));
  }

  async fixAll(name, fixId = "headgate.fixAll") {
    const scope = { type: "file", args: { file: this.#pathOf(name) } };
    return this.#outputOf(name, await this.request("getCombinedCodeFix", { scope, fixId }));
  }

  async stop() {
    this.process.stdin.end();
    await once(this.process, "exit");
  }

  #pathOf(name) {
    return resolve(this.project.directory, name);
  }

  #outputOf(name, { changes }) {
    const text = this.#texts.get(name);
    const edits = changes.flatMap(({ textChanges }) => textChanges);
    return applyEdits(
      text,
      edits.map(({ start, end, newText }) => ({
        start: offsetIn(text, start),
        end: offsetIn(text, end),
        text: newText,
      })),
    );
  }
}

/** Lines and columns count from 1. */
export function offsetIn(text, { line, offset }) {
  return text
    .split("\n")
    .slice(0, line - 1)
    .reduce((sum, { length }) => sum + length + 1, offset - 1);
}
