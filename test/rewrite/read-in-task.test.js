import assert from "node:assert/strict";
import { lint } from "../support/lint.js";

const IMPORT = 'import { mapLimit } from "headgate";\n\n';
const inFunction = (body) => `export async function load(urls) {\n${body.replace(/^/gm, "  ")}\n}\n`;

function suggestionFor(code, name) {
  const { messages, suggested } = lint(code, name);
  assert.ok(messages.length > 0, "the call is reported");
  const offered = messages.flatMap(({ suggestions = [] }) => suggestions);
  return suggested[offered.findIndex(({ messageId }) => messageId === "readInTask")];
}

const FETCH = "Promise.all(urls.map((url) => fetch(url)))";
const STORE = `const all = await ${FETCH};\n`;
const READ = "Promise.all(all.map((r) => r.json()))";
const JOINED = "mapLimit(urls, 16, (url) => fetch(url).then((r) => r.json()))";

describe("the suggestion to read each body inside its task", () => {
  for (const [before, after, name] of [
    [`${STORE}return ${READ};`, `return ${JOINED};`],
    [`${STORE}const data = await ${READ};\nuse(data);`, `const data = await ${JOINED};\nuse(data);`],
    [`${STORE}const a: A[] = await ${READ};`, `const a: A[] = await ${JOINED};`, "file.mts"],
    [`${STORE}// Parse them.\nreturn ${READ};`, `// Parse them.\nreturn ${JOINED};`],
    [`${STORE}const data = all.map((r) => r.json());\nreturn Promise.all(data);`, `return ${JOINED};`],
    [
      `const jobs = urls.map((url) => fetch(url));\nconst all = await Promise.all(jobs);\nreturn ${READ};`,
      `return ${JOINED};`,
    ],
    [`const all = await Promise.all(urls.map(fetch));\nreturn ${READ};`, `return ${JOINED};`],
    [`return ${FETCH}.then((all) => ${READ});`, `return ${JOINED};`],
    [`return ${FETCH}.then((all) => {\n  return ${READ};\n}).then(use);`, `return ${JOINED}.then(use);`],
    [`return Promise.all((await ${FETCH}).map((r) => r.json()));`, `return ${JOINED};`],
    [`try {\n  ${STORE}  return ${READ};\n} catch {}`, `try {\n  return await ${JOINED};\n} catch {}`],
    [
      `const all = await Promise.all(urls.map(async (u) => await fetch(u)));\nreturn ${READ};`,
      "return mapLimit(urls, 16, async (u) => await fetch(u).then((r) => r.json()));",
    ],
    [
      `${STORE}return Promise.all(\n  all.map((r) => {\n    // Fail early.\n    check(r);\n    return r.text();\n  }),\n);`,
      "return mapLimit(urls, 16, (url) =>\n  fetch(url).then((r) => {\n    // Fail early.\n    check(r);\n    return r.text();\n  }),\n);",
    ],
  ]) {
    it(`joins ${before}`, () => {
      const joined = suggestionFor(inFunction(before), name);
      assert.equal(joined, IMPORT + inFunction(after));
      assert.deepEqual(lint(joined, name).messages, []);
    });
  }

  it("joins the first statements of a file", () => {
    assert.equal(suggestionFor(`${STORE}const data = await ${READ};\n`), `${IMPORT}const data = await ${JOINED};\n`);
  });

  for (const body of [
    `${STORE}check(all);\nreturn ${READ};`,
    `${STORE}await pause();\nreturn ${READ};`,
    `${STORE}if (wanted) return ${READ};`,
    `${STORE}return () => ${READ};`,
    `${STORE}const later = ${READ};`,
    `${STORE}return Promise.all(all.map((r, index) => r.json().then((data) => [index, data])));`,
    `${STORE}return Promise.all(all.map((r) => r.json().then((data) => [url, data])));`,
    `${STORE}return Promise.allSettled(all.map((r) => r.json()));`,
    `const all = await Promise.allSettled(urls.map((url) => fetch(url)));\nreturn ${READ};`,
    `return ${FETCH}.then((all) => ${READ}, recover);`,
    `return ${FETCH}.then((all) => {\n  done();\n  return ${READ};\n});`,
    `const all = await Promise.all(urls.map((url) => get(url)));\nreturn ${READ};`,
  ]) {
    it(`is not made for ${body}`, () => assert.equal(suggestionFor(inFunction(body)), undefined));
  }
});
