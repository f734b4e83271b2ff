import { createRequire } from "node:module";
import ts from "typescript";
import { inlineHelperText } from "../../../eslint-plugin/shipped/inline-helper.js";
import { vendoredFileText } from "../../../eslint-plugin/shipped/vendored-file.js";
import { describeMapLimit } from "../../runtime/map-limit-behaviour.js";
import { Project } from "../../support/packed-project.js";

const compile = (text) => ts.transpile(text, { target: "es2022", module: "commonjs" });
const load = (text) => createRequire(import.meta.url)(new Project({ "a.cjs": text }).path("a.cjs"));
const inline = (typed) => `module.exports = limiter();\n${inlineHelperText({ name: "limiter", typed })}`;

describeMapLimit("the vendored TypeScript", () => load(compile(vendoredFileText({ language: "ts", module: "esm" }))));
describeMapLimit("the vendored JavaScript", () => load(vendoredFileText({ language: "js", module: "cjs" })));
describeMapLimit("the inline TypeScript", () => load(compile(inline(true))));
describeMapLimit("the inline JavaScript", () => load(inline(false)));
