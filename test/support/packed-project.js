// Scratch projects outside the checkout that use Headgate as its users get it: from the output of `npm pack`.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { root } from "../../scripts/build/project-root.js";

export { root };

const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), "headgate-test-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

// What `npm test` says about this checkout must not reach an npm that runs in another project.
export const environment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD)/.test(name)),
);

export class Project {
  /** A new folder that holds `files`, a map from relative paths to text, bytes, or a value to write as JSON. */
  constructor(files = {}) {
    this.directory = mkdtempSync(path.join(scratch, "project-"));
    this.write(files);
  }

  path(...names) {
    return path.join(this.directory, ...names);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(path.dirname(this.path(name)), { recursive: true });
      const isRaw = typeof content === "string" || Buffer.isBuffer(content);
      writeFileSync(this.path(name), isRaw ? content : JSON.stringify(content, null, 2));
    }
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  /** Gives `{ status, stdout, stderr }`, whatever the exit code. */
  run(command, args = [], options = {}) {
    const { error, status, stdout, stderr } = spawnSync(command, args, {
      cwd: this.directory,
      encoding: "utf8",
      maxBuffer: Infinity,
      ...options,
      env: { ...environment, NO_COLOR: "1", ...options.env },
    });
    assert.ifError(error);
    return { status, stdout, stderr };
  }

  /** Gives the standard output of a command that must succeed. */
  output(command, args = [], options = {}) {
    const { status, stdout, stderr } = this.run(command, args, options);
    assert.equal(status, 0, `${command} ${args.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
    return stdout;
  }

  /** Runs the installed bin. */
  headgate(args = [], options = {}) {
    return this.run(process.execPath, [this.path("node_modules/headgate/dist/cli.js"), ...args], options);
  }

  /** A real `npm install`. */
  install(...specs) {
    this.output("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...specs]);
  }
}

let packed;

/** What `npm pack --json` says of the package, and its `tarball`. Packs the current dist/, once per process. */
export function packedPackage() {
  if (!packed) {
    const project = new Project();
    const [report] = Object.values(JSON.parse(project.output("npm", ["pack", "--json", "--ignore-scripts", root])));
    packed = { ...report, tarball: project.path(report.filename) };
  }
  return packed;
}

/**
 * A project that depends on the packed package. It needs no network: the tarball is unpacked into node_modules, and
 * the packages named in `link` are links to this checkout's copies.
 */
export function packedProject({ files = {}, link = [] } = {}) {
  const { tarball, version } = packedPackage();
  const project = new Project({
    "package.json": { name: "scratch", private: true, type: "module", dependencies: { headgate: version } },
    ...files,
  });
  mkdirSync(project.path("node_modules/headgate"), { recursive: true });
  project.output("tar", ["-xzf", tarball, "--strip-components=1", "-C", "node_modules/headgate"]);
  for (const name of link) {
    mkdirSync(path.dirname(project.path("node_modules", name)), { recursive: true });
    symlinkSync(path.join(root, "node_modules", name), project.path("node_modules", name), "junction");
  }
  return project;
}
