import { readdirSync } from "node:fs";
import { readCases } from "../cases/read-cases.js";
import { assertOutcome } from "./lint.js";

const files = readdirSync(new URL("../cases", import.meta.url)).filter((file) => /(?<!programs)\.txt$/.test(file));

for (const file of files) {
  describe(`the outcomes in ${file}`, () => {
    for (const each of readCases(file)) it(`${each.outcome} ${each.name}`, () => assertOutcome(each));
  });
}
