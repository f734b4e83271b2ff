import assert from "node:assert/strict";
import { readCases } from "../cases/read-cases.js";
import { asModule, over } from "./analysis/outcomes.js";
import { lint } from "./lint.js";

const reportOn = (fragment, name) => lint(asModule(fragment), name).messages[0];

describe("messages", () => {
  for (const [fragment, expected] of [
    [over("ids"), /each item of `ids` at once, and that is a parameter with no known bound\. Run 16 at a time/],
    [`const all = await db.list(); ${over("all")}`, /the items come from `db\.list\(\)`, a call's result/],
    [`const all = [1]; all.push(...ids); ${over("all")}`, /`all` can grow/],
    [`let all = [1]; all = ids; ${over("all")}`, /`all` is reassigned/],
    [over("Array(5000).fill()"), /up to 5000 tasks/],
    [over("Array(2_097_150).fill()"), /^(?!.*V8)/],
    [over("Array(2_097_151).fill()"), /more than V8 itself can take/],
    [over("list(`{{advice}}\n`)"), /`list\('\{\{advice\}\} '\)`/],
  ]) {
    it(fragment, () => assert.match(reportOn(fragment).message, expected));
  }

  it("underline Promise.all alone", () => {
    const { line, column, endLine, endColumn } = reportOn(over("ids"));
    assert.deepEqual([line, column, endLine, endColumn], [2, 7, 2, 18]);
  });

  it("are two sentences on one line", () => {
    for (const { name, code } of readCases("sites.txt")) {
      for (const { message } of lint(code, name).messages) {
        assert.match(
          message.replace(/`[^`]*`/g, "code"),
          /^(Not fixed automatically: [a-z]|[A-Z])[^.\n]+\. [A-Z][^.\n]+\.$/,
        );
      }
    }
  });
});
