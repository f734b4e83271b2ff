import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { FIXED, UNBOUNDED } from "../support/sample-module.js";
import { installedProject } from "./installed-project.js";

const typed = (text) => text.replace("(urls)", "(urls: Array<string>)");
const KINDS = {
  "plain.js": (text) => text,
  "view.jsx": (text) => `${text}export const View = () => <p />;\n`,
  "flow.js": (text) => `// @flow\n${typed(text)}type Box = {| +url: ?string |};\n`,
  "typed.ts": (text) =>
    `${typed(text)}@Injectable()\nexport class Service {\n  constructor(@Inject() private a: A) {}\n}\n`,
  "view.tsx": (text) => `${typed(text)}export const View = () => <p />;\n`,
  "view.vue": (text) => `<template><p /></template>\n<script lang="ts">\n${typed(text)}</script>\n`,
  "view.svelte": (text) => `<script module>\n${text}</script>\n<p>Text</p>\n`,
};

describe("a project with nothing but the tarball", () => {
  it("is fixed by one command, in every language", () => {
    const project = installedProject();
    assert.deepEqual(
      readdirSync(project.path("node_modules")).filter((name) => !name.startsWith(".")),
      ["headgate"],
    );
    for (const [name, around] of Object.entries(KINDS)) project.write({ [`src/${name}`]: around(UNBOUNDED) });
    project.output("npx", ["--no", "--", "headgate", "--fix"]);
    for (const [name, around] of Object.entries(KINDS)) assert.equal(project.read(`src/${name}`), around(FIXED));
  });
});
