import assert from "node:assert/strict";
import path from "node:path";
import { check, editsFor } from "../../engine/engine.js";
import { applyEdits } from "../../engine/minimal-edits.js";

const SITE = "Promise.all(ids.map((id) => get(id)))";
const ABOVE = "// headgate-ignore: why";
const BESIDE = "/* headgate-ignore: why */ ";
const FILE = "// headgate-ignore-file: why";

/** What the action adds is between « and ». Gives the findings of the result, with a second site added. */
function assertAdds(marked, kind, reason = "why") {
  const name = marked.includes("<script") ? "main.vue" : "main.jsx";
  const text = marked.replace(/«[^]*»/, "");
  const source = { path: path.resolve(name), projectRoot: path.resolve(), text, options: {} };
  const [{ start }] = check(source).findings;
  const output = applyEdits(text, editsFor(source, { kind, at: start, reason }));
  assert.equal(output, marked.replace(/[«»]/g, ""));
  return check({ ...source, text: output.replace(/<\/script>|$/, `\n;await ${SITE};$&`) });
}

describe("Ignore this line", () => {
  for (const [what, marked] of Object.entries({
    "adds a line above": `«${ABOVE}\n»await ${SITE};`,
    "keeps tabs and CRLF": `if (on) {\r\n«\t${ABOVE}\r\n»\tawait ${SITE};\r\n}`,
    "goes after a byte-order mark": `\uFEFF«${ABOVE}\n»await ${SITE};`,
    "goes between JSX attributes": `<a\n«  ${ABOVE}\n»  b={await ${SITE}} />;`,
    "stays out of a template's text": `text = \`a\n\${await «${BESIDE}»${SITE}}\`;`,
    "stays out of JSX text": `<p>\n  {await «${BESIDE}»${SITE}}\n</p>;`,
    "stays out of a comment": `/* a\n */ await «${BESIDE}»${SITE};`,
    "stays out of a component's markup": `<script setup>await «${BESIDE}»${SITE};</script>`,
    "leaves ESLint's comment next to its line": `«${ABOVE}\n»// eslint-disable-next-line no-undef\nawait ${SITE};`,
    "leaves two directives next to their line": `«${ABOVE}\n»/* c8 ignore next */\n// @ts-expect-error\nawait ${SITE};`,
    "leaves one that follows code": `start(); // eslint-disable-next-line no-undef\nawait «${BESIDE}»${SITE};`,
  })) {
    it(what, () => assert.equal(assertAdds(marked, "ignore").findings.length, 1));
  }

  it("keeps any reason inside its comment", () => {
    const marked = `/* a\n */ await «/* headgate-ignore: a * / b c < /script> */ »${SITE};`;
    assert.equal(assertAdds(marked, "ignore", "a */ b\r\n\u2028c </script>").findings.length, 1);
  });
});

describe("Ignore this file", () => {
  for (const [what, marked] of Object.entries({
    "adds a first line": `«${FILE}\n»start();\nawait ${SITE};`,
    "goes below a shebang and a pragma": `#!/usr/bin/env node\n/** @jsx h */\n«${FILE}\n»await ${SITE};`,
    "leaves a directive next to its line": `// Licence\n«${FILE}\n»// @ts-expect-error\nimport "a";\nawait ${SITE};`,
    "goes into a component's script": `<template><p /></template>\n<script>\n«  ${FILE}\n»  await ${SITE};\n</script>`,
  })) {
    it(what, () => assert.equal(assertAdds(marked, "ignore-file").skipped.reason, "ignore-comment"));
  }
});
