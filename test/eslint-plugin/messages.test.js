import assert from "node:assert/strict";
import { sentencesOf } from "../../eslint-plugin/messages/headline.js";
import { readCases } from "../cases/read-cases.js";
import { asModule, each, over } from "../analysis/outcomes.js";
import { lint } from "../support/lint.js";

const reportOn = (fragment, name) => lint(asModule(fragment), name).messages[0];

describe("messages", () => {
  const fs = 'import { open, readdir, readFile, stat, createReadStream } from "node:fs/promises";';
  const overNames = (callback, rest = "") =>
    `${fs} export async function f(dir) { const names = await readdir(dir); const all = await Promise.all(names.map(${callback})); ${rest} }`;
  const loop = "for (const each of all) await put(each);";
  for (const [fragment, expected] of [
    [over("ids"), /^Starts a task for each of `ids`, all at once\. Run 16 at a time with mapLimit\.$/],
    [
      overNames("(name) => readFile(name)"),
      /^Opens a file for each of `names`, which come from `readdir`, all at once\./,
    ],
    [overNames("(name) => stat(name)"), /^Starts a file operation for each/],
    [each("(id) => fetch(id)"), /^Makes a request for each/],
    [each("(id) => db.user.update({ where: { id } })"), /^Runs a query for each/],
    [each('(id) => require("execa").execa(id)'), /^Starts a process for each/],
    [each("(id) => retry(() => fetch(id))"), /^Makes a request for each/],
    [`const all = await load(); ${over("all")}`, /`all`, which come from `load\(\)`,/],
    [`const all = await db.user.findMany(); ${over("all")}`, /come from `db\.user\.findMany` with no known limit,/],
    [`const { all } = req.body; ${over("all")}`, /which come from a request's body,/],
    [`const all = [1]; on((id) => all.push(id)); ${over("all")}`, /`all`, which can grow without a bound,/],
    [over("ids.filter((id) => id.isNew).sort()"), /for each of `ids`, all/],
    [over("Array(5000).fill()"), /, up to 5000, all at once/],
    [over("Array(2_097_150).fill()"), /^(?!.*V8)/],
    [over("Array(2_097_151).fill()"), /more than the 2097150 that V8 can take/],
    ["await Promise.all(Array.from({ length: n }, (_, page) => get(page)));", /^Starts a task `n` times, all at once/],
    [over("list(`{{advice}}\n`)"), /`list\('\{\{advice\}\} '\)`/],
    [
      each("(id) => userLoader.load(id)"),
      /^Not fixed automatically: `userLoader\.load\(id\)` is batched by tick, .* The call starts a task for each of `ids`/,
    ],
    [overNames("(name) => readFile(name)", loop), /keeps every buffer in memory .*streamLimit/],
    [overNames("async (name) => ({ name, file: await open(name) })", loop), /keeps every file open.*streamLimit/],
    [overNames("(name) => fetch(name).then((got) => got.arrayBuffer())", "all.forEach(put);"), /every buffer/],
    [overNames("(name) => readFile(name)", "return all;"), /^(?!.*streamLimit)/],
    [overNames("async (name) => (await readFile(name)).length", loop), /^(?!.*streamLimit)/],
    [overNames("(name) => fetch(name).then((got) => got.json())", loop), /^(?!.*streamLimit)/],
  ]) {
    it(fragment, () => assert.match(reportOn(fragment).message, expected));
  }

  it("underline Promise.all alone", () => {
    const { line, column, endLine, endColumn } = reportOn(over("ids"));
    assert.deepEqual([line, column, endLine, endColumn], [2, 7, 2, 18]);
  });

  it("are whole sentences on one line, of which the first is a short headline", () => {
    for (const { name, code } of readCases("sites.txt")) {
      for (const { message } of lint(code, name).messages) {
        assert.match(message.replace(/`[^`]*`/g, "Code"), /^(?:[A-Z][^.\n]+\.(?: |$)){2,}$/);
        assert.ok(sentencesOf(message)[0].length <= 130, message);
      }
    }
  });

  it("move the list's origin out of a headline that it would make too long", () => {
    const list = "subscriptionsThatAreDueForRenewal";
    const { message } = reportOn(`const ${list} = await db.billingSubscription.findMany(); ${over(list)}`);
    assert.deepEqual(sentencesOf(message).slice(0, 2), [
      `Starts a task for each of \`${list}\`, all at once`,
      "They come from `db.billingSubscription.findMany` with no known limit",
    ]);
  });

  it("do not end a sentence inside quoted code", () => {
    const { message } = reportOn(each('(id) => userLoader.load("a; b. C")'));
    assert.match(sentencesOf(message)[0], /^Not fixed automatically: `userLoader\.load\("a; b\. C"\)` is batched/);
  });
});
