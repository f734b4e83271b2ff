import assert from "node:assert/strict";
import path from "node:path";
import { check, editsFor } from "../../engine/engine.js";
import { applyEdits } from "../../engine/minimal-edits.js";

const RULE = "headgate/no-unbounded-promise-all";
const SITE = "Promise.all(ids.map((id) => get(id)))";
const ABOVE = `// eslint-disable-next-line ${RULE}`;
const BESIDE = `/* eslint-disable-line ${RULE} */ `;

describe("Ignore this line", () => {
  // What the action adds is between « and ».
  for (const [what, marked] of Object.entries({
    "adds a line above": `«${ABOVE}\n»await ${SITE};`,
    "keeps tabs and CRLF": `if (on) {\r\n«\t${ABOVE}\r\n»\tawait ${SITE};\r\n}`,
    "counts past a byte-order mark": `\uFEFFstart();\n«${ABOVE}\n»await ${SITE};`,
    "goes between JSX attributes": `<a\n«  ${ABOVE}\n»  b={await ${SITE}} />;`,
    "joins a comment for another rule": `// eslint-disable-next-line no-undef«, ${RULE}» -- why\nawait ${SITE};`,
    "joins such a comment in JSX": `<p>\n{/* eslint-disable-next-line a, b«, ${RULE}» */}\n{await ${SITE}}</p>;`,
    "stays out of a template's text": `text = \`a\n\${await «${BESIDE}»${SITE}}\`;`,
    "stays out of JSX text": `<p>\n  {await «${BESIDE}»${SITE}}\n</p>;`,
    "stays out of a comment": `/* a\n */ await «${BESIDE}»${SITE};`,
    "leaves a directive next to its line": `// prettier-ignore\nawait «${BESIDE}»${SITE};`,
    "leaves a coverage hint next to its line": `/* c8 ignore next */\nawait «${BESIDE}»${SITE};`,
  })) {
    it(what, () => {
      const text = marked.replace(/«[^]*»/, "");
      const source = { path: path.resolve("main.jsx"), projectRoot: path.resolve(), text, options: {} };
      const [{ start }] = check(source).findings;
      const output = applyEdits(text, editsFor(source, { kind: "ignore", at: start }));
      assert.equal(output, marked.replace(/[«»]/g, ""));
      // A second site shows that the file still parses.
      const { findings } = check({ ...source, text: `${output}\nawait ${SITE};` });
      assert.deepEqual(
        findings.map((finding) => finding.start > output.length),
        [true],
      );
    });
  }
});
