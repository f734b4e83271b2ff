import { createRequire } from "node:module";
import ts from "typescript";
import { inlineHelperText } from "../../../rewrite/shipped/inline-helper.js";
import { vendoredFileText } from "../../../rewrite/shipped/vendored-file.js";
import { describeMapLimit } from "../../runtime/map-limit-behaviour.js";
import { Project } from "../../support/packed-project.js";

const compile = (text) => ts.transpile(text, { target: "es2022", module: "commonjs" });
const load = (text) => createRequire(import.meta.url)(new Project({ "a.cjs": text }).path("a.cjs"));
const inline = (form) => `module.exports = limiter();\n${inlineHelperText({ name: "limiter", ...form })}`;

describeMapLimit("the vendored TypeScript", () => load(compile(vendoredFileText({ language: "ts", module: "esm" }))));
describeMapLimit("the vendored JavaScript", () => load(vendoredFileText({ language: "js", module: "cjs" })));

for (const size of ["small", "full"]) {
  const options = { numbersOnly: size === "small" };
  const copy = (language, module) => vendoredFileText({ language, module, size, semicolon: false });
  describeMapLimit(`the ${size} copy in TypeScript`, () => load(compile(copy("ts", "esm"))), options);
  describeMapLimit(`the ${size} copy in JavaScript`, () => load(copy("js", "cjs")), options);
  describeMapLimit(`the ${size} helper in TypeScript`, () => load(compile(inline({ size, typed: true }))), options);
  describeMapLimit(`the ${size} helper with JSDoc`, () => load(inline({ size, typed: false })), options);
  describeMapLimit(
    `the ${size} helper without types`,
    () => load(inline({ size, typed: false, jsdoc: false })),
    options,
  );
}
