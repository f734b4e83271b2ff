import assert from "node:assert/strict";
import { inlineHelperText } from "../../../rewrite/shipped/inline-helper.js";
import { vendoredFileText } from "../../../rewrite/shipped/vendored-file.js";
import { Project } from "../../support/packed-project.js";
import { typeErrors } from "../../support/type-errors.js";

const STRICTEST = {
  allowJs: true,
  checkJs: true,
  declaration: true,
  exactOptionalPropertyTypes: true,
  jsx: "preserve",
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
};

// Valid in both languages. Each expected error shows that a type arrived, and did not decay to `any`.
const USE = `
async function use() {
  const lengths = await mapLimit(["a"], createBudget(2), async (text, index) => text.length + index);
  lengths.map((length) => length.toFixed());
  // @ts-expect-error
  lengths.map((length) => length.trim());
  const [outcome] = await mapSettledLimit(new Set([1]), { concurrency: 2, onError: "drain" }, (n) => n.toFixed());
  if (outcome?.status === "fulfilled") outcome.value.trim();
  // @ts-expect-error
  await mapLimit([1], { concurrency: 2, onError: "retry" }, String);
  // @ts-expect-error
  createBudget("8");
}
void use();
`;
const NAMES = "{ mapLimit, mapSettledLimit, createBudget }";
const inline = (typed) => `const ${NAMES} = limiter();\n${USE}\n${inlineHelperText({ name: "limiter", typed })}\n`;

const USE_SMALL = `
async function use() {
  const lengths = await mapLimit(["a"], 2, async (text, index) => text.length + index);
  lengths.map((length) => length.toFixed());
  // @ts-expect-error
  lengths.map((length) => length.trim());
  const [outcome] = await mapSettledLimit(new Set([1]), 2, (n) => n.toFixed());
  if (outcome?.status === "fulfilled") outcome.value.trim();
  // @ts-expect-error
  await mapLimit([1], { concurrency: 2 }, String);
}
void use();
`;
const SMALL_NAMES = "{ mapLimit, mapSettledLimit }";
const small = (typed) =>
  `const ${SMALL_NAMES} = limiter();${USE_SMALL}\n${inlineHelperText({ name: "limiter", typed, size: "small" })}\nexport {};`;
const copies = (language) => ({
  [`small-${language}.${language}`]: vendoredFileText({ language, module: "esm", size: "small" }),
  [`small-${language}-user.${language}`]: `import ${SMALL_NAMES} from "./small-${language}.js";${USE_SMALL}`,
  [`full-${language}.${language}`]: vendoredFileText({ language, module: "esm", size: "full" }),
  [`full-${language}-user.${language}`]: `import ${NAMES} from "./full-${language}.js";${USE}`,
});

const ES_MODULES = {
  ...copies("ts"),
  ...copies("js"),
  "small-typed.tsx": small(true),
  "small-plain.js": small(false),
  "typed.ts": vendoredFileText({ language: "ts", module: "esm" }),
  "typed-user.ts": `import ${NAMES} from "./typed.js";${USE}`,
  "typed-m.mts": vendoredFileText({ language: "ts", module: "esm" }),
  "plain.js": vendoredFileText({ language: "js", module: "esm" }),
  "plain-user.js": `import ${NAMES} from "./plain.js";${USE}`,
  "inline-typed.ts": `${inline(true)}export {};`,
  "inline-component.tsx": `${inline(true)}export {};`,
  "inline-plain.js": `${inline(false)}export {};`,
};
const COMMONJS = {
  "small-copy.cjs": vendoredFileText({ language: "js", module: "cjs", size: "small" }),
  "small-copy-user.cjs": `const ${SMALL_NAMES} = require("./small-copy.cjs");${USE_SMALL}`,
  "small-typed-copy.cts": vendoredFileText({ language: "ts", module: "cjs", size: "small" }),
  "typed.cts": vendoredFileText({ language: "ts", module: "cjs" }),
  "typed-user.cts": `import limiter = require("./typed.cjs");\nconst ${NAMES} = limiter;${USE}`,
  "plain.cjs": vendoredFileText({ language: "js", module: "cjs" }),
  "plain-user.cjs": `const ${NAMES} = require("./plain.cjs");${USE}`,
  "inline-typed.cts": inline(true),
  "inline-plain.cjs": inline(false),
};

describe("the types of the vendored file and the inline helper", () => {
  const setups = [
    ["nodenext", { ...ES_MODULES, ...COMMONJS }, { module: "nodenext", verbatimModuleSyntax: true }],
    ["bundler", ES_MODULES, { module: "esnext", moduleResolution: "bundler", erasableSyntaxOnly: true }],
    [
      "a loose config",
      { ...ES_MODULES, ...COMMONJS },
      {
        module: "nodenext",
        strict: false,
        exactOptionalPropertyTypes: false,
        noUncheckedIndexedAccess: false,
      },
    ],
  ];
  for (const [name, files, options] of setups) {
    it(`pass and reach the caller under ${name}`, () => {
      const project = new Project({ "package.json": { type: "module" }, ...files });
      assert.deepEqual(typeErrors(project, Object.keys(files), { ...STRICTEST, ...options }), []);
    });
  }
});
