import assert from "node:assert/strict";
import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { pathAliases } from "../../project/aliases.js";
import { resolveImport } from "../../project/resolve-import.js";
import { Project } from "../support/packed-project.js";

const projectOf = (names, more) => new Project({ ...Object.fromEntries(names.map((name) => [name, ""])), ...more });
const withPaths = (paths, more) => ({ compilerOptions: { paths, ...more } });

function assertResolves(project, from, expected) {
  const resolved = Object.keys(expected).map((specifier) => {
    const file = resolveImport(specifier, project.path(from));
    return [specifier, file && path.relative(project.directory, file)];
  });
  assert.deepEqual(Object.fromEntries(resolved), expected);
}

describe("resolving an import", () => {
  it("follows a relative path as Node and TypeScript do", () => {
    const names = [
      "a.ts",
      "a.js",
      "b.tsx",
      "c.mts",
      "d.d.ts",
      "e.json",
      "f.vue",
      "g.js",
      "g/index.js",
      "h/lib/main.js",
      "user.service.ts",
      "index.js",
    ];
    const project = projectOf(names, { "h/package.json": { main: "lib/main" } });
    assertResolves(project, "main.js", { "./a": "a.js", "./a.js": "a.js", "./g": "g.js", "./g/": "g/index.js" });
    assertResolves(project, "g/main.js", { ".": "g/index.js", "..": "index.js", "../h": "h/lib/main.js" });
    assertResolves(project, "main.ts", {
      ...{ "./a": "a.ts", "./a.js": "a.ts", "./b.js": "b.tsx", "./c.mjs": "c.mts", "./f.vue": "f.vue" },
      ...{
        "./user.service": "user.service.ts",
        "./d": undefined,
        "./e.json": undefined,
        "./a\0": undefined,
        "": undefined,
      },
    });
  });

  it("never leads into an installed package", () => {
    const project = projectOf(["node_modules/a/index.js", "packages/a/index.js", "fs.js"], {
      "package.json": { workspaces: ["packages/*"] },
      "packages/a/package.json": { name: "a" },
      "jsconfig.json": withPaths({ b: ["node_modules/a"] }, { baseUrl: "." }),
    });
    assertResolves(project, "main.js", { a: undefined, b: undefined, "./node_modules/a": undefined, fs: undefined });
  });

  it("takes paths from packages and from the last of several bases", () => {
    const project = projectOf(["src/a.ts", "second/b.ts"], {
      "tsconfig.json": `\uFEFF{ /* c */ "extends": ["./first", "@acme/config/base.json"], }`,
      "first.json": withPaths({ "@/*": ["./first/*"] }),
      "node_modules/@acme/config/base.json": withPaths({ "@/*": ["${configDir}/none/*", "${configDir}/second/*"] }),
    });
    assertResolves(project, "src/a.ts", { "@/b": "second/b.ts", "@/b.js": "second/b.ts", "@/a": undefined });
  });

  it("takes paths from what can be read, where a base is not installed", () => {
    const project = projectOf(["shared/a.ts"], {
      "pnpm-workspace.yaml": "packages:\n  - 'tools/*' # ours\n",
      "tools/config/package.json": { name: "@acme/config" },
      "tools/config/tsconfig.json": { extends: "@tsconfig/node20", ...withPaths({ "~/*": ["../../shared/*"] }) },
      "app/tsconfig.json": { extends: "@acme/config" },
    });
    assertResolves(project, "app/main.ts", { "~/a": "shared/a.ts" });
    assert.deepEqual(pathAliases(project.path("app/main.ts")), [{ alias: "~/*", target: project.path("shared/*") }]);
  });

  it("reads a tsconfig in UTF-16, as PowerShell writes it", () => {
    const text = `\uFEFF${JSON.stringify(withPaths({ "@/*": ["./src/*"] }))}`;
    const project = projectOf(["src/a.ts"], { "tsconfig.json": Buffer.from(text, "utf16le") });
    assertResolves(project, "main.ts", { "@/a": "src/a.ts" });
  });

  it("finds the file's project among a solution's references, which may form a cycle", () => {
    const project = projectOf(["src/a.ts", "server/a.ts"], {
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }] },
      "tsconfig.node.json": {
        include: ["server"],
        references: [{ path: "." }],
        ...withPaths({ "@/*": ["./server/*"] }),
      },
      "tsconfig.app.json": { include: ["src/**/*", "src/**/*.vue"], ...withPaths({ "@/*": ["./src/*"] }) },
    });
    assertResolves(project, "src/View.vue", { "@/a": "src/a.ts" });
    assertResolves(project, "server/main.ts", { "@/a": "server/a.ts" });
  });

  it("follows imports, a package's own name and Deno's import map", () => {
    const project = projectOf(["src/db/pool.ts", "src/env.node.js", "src/env.js", "src/index.ts"], {
      "package.json": {
        name: "app",
        exports: { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" } },
        imports: {
          "#db/*": "./dist/db/*.js",
          "#env": { node: "./src/env.node.js", default: "./src/env.js" },
          "#p": "p",
        },
      },
      "deno.jsonc": { imports: { "@db/": "./src/db/", std: "jsr:@std/fs" } },
    });
    assertResolves(project, "src/main.ts", {
      ...{ "#db/pool": "src/db/pool.ts", "#env": "src/env.node.js", "#p": undefined },
      ...{ app: "src/index.ts", "app/src/env.js": undefined, "@db/pool.ts": "src/db/pool.ts", std: undefined },
    });
  });

  const WORKSPACES = {
    npm: { "package.json": { workspaces: ["./libs/*/"] } },
    yarn: { "package.json": { workspaces: { packages: ["libs/**", "!libs/old/**"] } } },
    pnpm: { "pnpm-workspace.yaml": "packages: [libs/db]\n" },
    "a folder dependency": { "app/package.json": { dependencies: { "@acme/db": "file:../libs/db" } } },
    "a link in node_modules": {},
  };
  for (const [kind, files] of Object.entries(WORKSPACES)) {
    it(`finds a workspace package's source through ${kind}`, () => {
      const project = projectOf(["libs/db/code/main.ts", "libs/db/output/main.js", "libs/db/src/users/index.ts"], {
        ...files,
        "libs/db/package.json": {
          name: "@acme/db",
          exports: { ".": "./output/main.js", "./*": "./dist/esm/*/index.mjs" },
        },
        "libs/db/tsconfig.json": { compilerOptions: { rootDir: "code", outDir: "output" } },
      });
      if (Object.keys(files).length === 0) {
        mkdirSync(project.path("node_modules/@acme"), { recursive: true });
        symlinkSync(project.path("libs/db"), project.path("node_modules/@acme/db"), "junction");
      }
      assertResolves(project, "app/main.ts", {
        "@acme/db": "libs/db/code/main.ts",
        "@acme/db/users": "libs/db/src/users/index.ts",
        "@acme/web": undefined,
      });
    });
  }

  it("gives nothing for configs of any wrong shape", () => {
    for (const wrong of [
      "{",
      "null",
      "[]",
      { extends: 1, references: [null], ...withPaths({ a: 1 }), workspaces: [1, ""], exports: 1 },
      { extends: "./tsconfig.json" },
    ]) {
      const project = projectOf(["b.ts"], {
        "tsconfig.json": wrong,
        "package.json": wrong,
        "pnpm-workspace.yaml": wrong,
      });
      assertResolves(project, "main.ts", { a: undefined, "#a": undefined, "./b": "b.ts" });
    }
  });

  it("notices a change to a base config, and a file that comes or goes", async () => {
    const project = projectOf(["one/a.ts", "two/a.ts"], {
      "tsconfig.json": { extends: "./base.json" },
      "base.json": withPaths({ "@/*": ["./one/*"] }),
    });
    // Only then are the answers kept.
    await new Promise((resolve) => setTimeout(resolve, 50));
    assertResolves(project, "main.ts", { "@/a": "one/a.ts", "@/b": undefined });
    project.write({ "base.json": withPaths({ "@/*": ["./two/*"] }), "two/b.ts": "" });
    assertResolves(project, "main.ts", { "@/a": "two/a.ts", "@/b": "two/b.ts" });
    rmSync(project.path("two/a.ts"));
    assertResolves(project, "main.ts", { "@/a": undefined });
  });
});
