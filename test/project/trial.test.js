import assert from "node:assert/strict";
import { check } from "prettier";
import { mergeWords } from "../../project/trial/merge-words.js";
import { holdsTrial, markedAsTrial } from "../../project/trial/trial-mark.js";

describe("taking a trial out of an edited line", () => {
  const original = "export const é = await Promise.all(ids.map((id) => get(id)));\n";
  const trial = 'import { mapLimit } from "headgate";\n\nexport const é = await mapLimit(ids, 1, (id) => get(id));\n';
  const merged = (from, to) => mergeWords(original, trial, trial.replace(from, to), "/a.mjs");

  for (const [from, to] of [
    ["get(id)", "load(id, true)"],
    ["ids", "rows"],
    ["é", "all"],
    [/;\n$/, "; // mine\n"],
  ]) {
    it(`keeps ${to.trim()}`, () => assert.equal(merged(from, to), original.replace(from, to)));
  }

  for (const [from, to] of [
    ["ids", "ids ?? rows"],
    [", 1,", ", 5,"],
    ["get(id)", "get(id"],
  ]) {
    it(`gives up on ${to}`, () => assert.equal(merged(from, to), undefined));
  }
});

describe("the mark of a trial", () => {
  for (const [filepath, text, options] of [
    ["a.ts", "run();\n"],
    ["a.js", "run();\r\n", { endOfLine: "crlf" }],
    ["a.vue", "<script setup>\nrun();\n</script>\n\n<template><p /></template>\n"],
    ["b.vue", "<script>\n  run();\n</script>\n", { vueIndentScriptAndStyle: true }],
  ]) {
    it(`is found again in ${filepath}, which stays formatted`, async () => {
      const marked = markedAsTrial(text, filepath);
      assert.deepEqual([holdsTrial(text), holdsTrial(marked)], [false, true]);
      assert.ok(await check(marked, { filepath, ...options }), marked);
    });
  }
});
