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

  it("lays rootDirs over one another, from the folder of the config that sets them", () => {
    const project = projectOf(["src/views/a.ts", "made/views/a.ts", "made/views/b.ts", "made/c.ts"], {
      "tsconfig.json": { extends: ["not-installed", "./config/base.json"] },
      "config/base.json": { compilerOptions: { rootDirs: ["../src", "${configDir}/made"] } },
    });
    assertResolves(project, "src/views/main.ts", {
      ...{ "./a": "src/views/a.ts", "./b.js": "made/views/b.ts", "../c": "made/c.ts", "./c": undefined },
    });
  });

  it("tries moduleSuffixes in their order", () => {
    const project = projectOf(["a.ts", "a.native.ts", "a.ios.ts", "b.native.tsx", "c/index.ios.ts", "d.ts"], {
      "tsconfig.json": withPaths({ "@/*": ["./*"] }, { moduleSuffixes: [".ios", ".native", ""] }),
    });
    assertResolves(project, "main.ts", {
      ...{ "./a.js": "a.ios.ts", "@/b": "b.native.tsx", "./c": "c/index.ios.ts", "./d": "d.ts" },
    });
  });

  it("applies customConditions to exports and imports", () => {
    const project = projectOf(["db/code/live.ts", "db/other.js", "app/own.ts"], {
      "package.json": { workspaces: ["db", "app"] },
      "db/package.json": { name: "db", exports: { "@acme/source": "./code/live.ts", default: "./other.js" } },
      "app/package.json": { imports: { "#own": { "@acme/source": "./own.ts" } } },
      "app/tsconfig.json": { compilerOptions: { customConditions: ["@acme/source"] } },
    });
    assertResolves(project, "app/main.ts", { db: "db/code/live.ts", "#own": "app/own.ts" });
    assertResolves(project, "main.ts", { db: "db/other.js" });
  });

  const withAlias = (alias) => `export default defineConfig({ resolve: { alias: ${alias} } });`;
  for (const [config, specifier = "@/a"] of [
    [withAlias('{ "@": path.resolve(__dirname, "src") }')],
    [withAlias('{ "@": fileURLToPath(new URL("./src", import.meta.url)) }')],
    [withAlias('{ "@": new URL("src/", import.meta.url).pathname }')],
    [withAlias('{ "@/": `${join(process.cwd(), "src")}/` }')],
    [withAlias('{ "@": "/src" }')],
    [withAlias('{ one: import.meta.dirname + "/src/a.ts" }'), "one"],
    [withAlias('[{ find: "@", replacement: resolve("src") }]')],
    [withAlias('[{ find: /^\\/@\\//, replacement: fromRoot("src") + "/" }]'), "/@/a"],
    [withAlias('[{ find: /^~(.+)$/, replacement: join(__dirname, "src/$1") }]'), "~a"],
    [`const here = dirname(fileURLToPath(import.meta.url));\n${withAlias('{ "@": resolve(here, "src") }')}`],
    ['export default defineConfig(() => { const alias = { "@": "/src" }; return { resolve: { alias } }; });'],
    ['import base from "./config/base"; export default mergeConfig(base, { resolve: { alias: { b: "c" } } });'],
  ]) {
    it(`reads Vite's ${config}`, () => {
      const project = projectOf(["src/a.ts"], {
        "vite.config.ts": config,
        "config/base.ts": withAlias('{ "@": resolve(__dirname, "../src") }'),
      });
      assertResolves(project, "src/deep/main.ts", { [specifier]: "src/a.ts", "@scope/a": undefined });
    });
  }

  it("does not guess at a Vite alias that only a run would show", () => {
    const project = projectOf(["src/a.ts"], {
      "vite.config.js": withAlias(
        '[{ find: "@", replacement: join(process.env.ROOT, "src") }, null, { find: /(a+)+$/, replacement: "src" }]',
      ),
    });
    assertResolves(project, "main.ts", { "@/a": undefined });
  });

  it("knows SvelteKit's aliases without its generated tsconfig", () => {
    const project = projectOf(["one/src/lib/index.js", "one/src/lib/a.ts", "two/code/a.js", "two/db/b.js"], {
      "one/package.json": { devDependencies: { "@sveltejs/kit": "2" } },
      "one/tsconfig.json": { extends: "./.svelte-kit/tsconfig.json" },
      "two/svelte.config.js": `const config = { kit: { files: { lib: "code" }, alias: { "$db/*": "db/*", b: "db/b.js" } } };
        export default config;`,
    });
    assertResolves(project, "one/src/main.ts", { $lib: "one/src/lib/index.js", "$lib/a.js": "one/src/lib/a.ts" });
    assertResolves(project, "two/main.js", { "$lib/a": "two/code/a.js", "$db/b": "two/db/b.js", b: "two/db/b.js" });
    assertResolves(project, "main.js", { "$lib/a": undefined });
  });

  for (const [config, source] of [
    ["", ""],
    ["", "app/"],
    ['srcDir: "client/"', "client/"],
  ]) {
    it(`knows Nuxt's aliases where the source is in ./${source}`, () => {
      const [own, shared, server] = [`${source}utils/a.ts`, "shared/b.ts", "server/c.ts"];
      const project = projectOf([own, shared, server], {
        "nuxt.config.ts": `export default defineNuxtConfig({ alias: { api: "./server" }, ${config} });`,
      });
      assertResolves(project, "server/api/main.ts", {
        ...{ "~/utils/a": own, "@/utils/a": own, "#shared/b": shared },
        ...{ "~~/server/c": server, "@@/server/c": server, "#server/c": server, "api/c": server },
      });
    });
  }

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
