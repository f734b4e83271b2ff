import assert from "node:assert/strict";
import typescriptParser from "@typescript-eslint/parser";
import { parse } from "../../project/parse/parse.js";

const READABLE = {
  "sloppy.js": "with (a) { delete b; var c = 010, await, let; }\n<!-- old\nreturn;",
  "view.js": "export default () => <a b='c'>{d}</a>;",
  "flow.js": "import type { A } from 'a';\nfunction f(x: ?A): Promise<void> { return (g(x): any); }",
  "marked-flow.js": "// @flow\nopaque type Id = string; f<Id>(x); enum E {A}",
  "newer-flow.js": "// @flow\nf(x as Id);",
  "decorated.js": "@a.b() export class C { @d e = 1; accessor f; }",
  "standard-decorators.ts": "export @a class C { m(@b c) {} }",
  "assertion.ts": 'const a = <T>b; import c from "./c.json" assert { type: "json" };',
  "UPPER.TS": "enum A { B }",
  "view.tsx": "const f = <T,>(a: T) => <p>{a}</p>;",
  "types.d.ts": "export const a: number;",
  "twice.ts": "let a; let a; export { missing };",
  "module.cjs": 'import a from "a"; var b = a;',
  "waits.mjs": "await using a = await b;",
  "empty.vue": "<template><p /></template>",
};

const TOKEN_SAMPLES = {
  "a.ts": "#!/usr/bin/env node\nlet a: A<B<C>>= b >> 2 >>> c; f<<T>() => T>(`x${y}\\`` / /[/]'/g / 1.5e-3); // '\n",
  "b.tsx": "const é = <a-b c='>' {...d}>it's {e?.f ?? (g?.5:1)}</a-b>; /* ` */ class H { #i = this.#i!; }",
  "c.js": 'export { "a" } from "b"; x **= 1n; y ||= (z) => ({ z, [w]: \\u0061 });',
};

const placed = ({ range, loc }) => [...range, loc.start.line, loc.start.column, loc.end.line, loc.end.column];

describe("parse", () => {
  for (const [name, text] of Object.entries(READABLE)) {
    it(`reads ${name}`, () => {
      const { code, error } = parse(text, name);
      assert.equal(error, undefined);
      assert.equal(code.getScope(code.ast).type, "global");
    });
  }

  for (const [name, text] of Object.entries(TOKEN_SAMPLES)) {
    it(`has typescript-eslint's tokens and comments for ${name}`, () => {
      const expected = typescriptParser.parse(text.replace(/^#!/, "//"), { filePath: name });
      const { ast } = parse(text, name).code;
      assert.deepEqual(ast.tokens.map(placed), expected.tokens.map(placed));
      assert.deepEqual(ast.comments.map(placed), expected.comments.map(placed));
    });
  }

  it("looks tokens and comments up as ESLint does", () => {
    const { code } = parse("a; /* b */ f(c, d,) /* e */ /* g */ ;", "a.js");
    const call = code.ast.body[1].expression;
    const isComma = ({ value }) => value === ",";
    const found = [
      [code.getTokenBefore(call), code.getTokenBefore(call, 1), code.getTokenBefore(call, 2)],
      [code.getFirstToken(call, 2), code.getLastToken(call, 1), code.getTokenAfter(call, isComma)],
      [...code.getCommentsBefore(call), ...code.getCommentsAfter(call)],
    ];
    const values = found.map((row) => row.map((token) => token?.value.trim() ?? "none").join(" "));
    assert.deepEqual(values, ["; a none", "c , none", "b e g"]);
  });

  it("places the nodes of a Flow type", () => {
    const [{ params }] = parse("function f(\na: ?Array<string>) {}", "a.js").code.ast.body;
    assert.deepEqual(placed(params[0].typeAnnotation.typeAnnotation.typeAnnotation), [16, 29, 2, 4, 2, 17]);
  });

  it("calls sloppy code a script", () => {
    const types = ["with (a) b;", "a = 010;", "a;"].map((text) => parse(text, "a.js").code.ast.sourceType);
    assert.deepEqual(types, ["script", "script", "module"]);
  });

  it("gives the place of an error, by the dialect that got furthest", () => {
    const { error } = parse("\uFEFFlet a: number = 1;\r\nf(1 2);", "a.js");
    assert.deepEqual(error, { message: 'Unexpected token, expected ","', offset: 24, line: 2, column: 4 });
    assert.match(parse("a b", "a.ts").error.message, /semicolon/);
  });

  it("calls code that is too deep for the stack an error", () => {
    assert.match(parse(`${"[".repeat(50_000)}${"]".repeat(50_000)}`, "a.js").error.message, /too deeply/);
    assert.match(parse(Array(5000).fill("a").join(" + "), "a.js").error.message, /too deeply/);
  });

  describe("in a component", () => {
    const text = `<!-- <script>no()</script> -->
<template><template v-if="a > b"><p /></template><script>browser()</script></template>
<script type="application/ld+json">{ "a": 1 }</script>
<script lang="ts" generic="T extends A<B>">let a: T, unseen;</script><script setup>const b = 1;</script>
<style>p::after { content: "<script>" }</style>`;

    it("reads only its own scripts, at their offsets in the file", () => {
      const { code } = parse(text, "a.vue");
      const statements = code.ast.body.map((node) => [code.getText(node), node.loc.start.line]);
      assert.deepEqual(statements, [
        ["let a: T, unseen;", 4],
        ["const b = 1;", 4],
      ]);
      assert.equal(code.ast.tokens.map(({ value }) => value).join(" "), "let a : T , unseen ; const b = 1 ;");
    });

    const MARKUP = {
      "pug.vue":
        '<template lang="pug">\np(v-if="a <template b")\n</template>\n<docs>Use a <template> or <script></docs>',
      "mustache.vue": "<template><p :a='b > c'>{{ a <b }} it's<br></template>",
      "strings.svelte": '<p>{"<style>"} it\'s</p>{@html `<script>${a}</script>`}',
      "nested.svelte": "<svelte:head><script>a</script></svelte:head><div><script>b</script></div>",
      "handlers.svelte": "{#if a <b}<ul><li>a<li><Item.Row on={() => a > b} {c} /></ul><input>{/if}",
    };
    for (const [name, markup] of Object.entries(MARKUP)) {
      it(`finds the script after the markup of ${name}`, () => {
        const { code } = parse(`${markup}\n<script>own();</script>`, name);
        assert.deepEqual(
          code.ast.body.map((node) => code.getText(node)),
          ["own();"],
        );
      });
    }

    it("counts a name in the markup as a use", () => {
      const { code } = parse(text, "a.vue");
      const { set } = code.getScope(code.ast.body[0]);
      const isRead = (name) => set.get(name).references.some((reference) => reference.isRead());
      assert.deepEqual(["a", "b", "unseen"].map(isRead), [true, true, false]);
    });

    it("places an error in the file", () => {
      const { line, column } = parse("<p />\n<script>a b</script>", "a.svelte").error;
      assert.deepEqual([line, column], [2, 9]);
    });
  });
});
