import { readCases } from "../cases/read-cases.js";
import { assertOutcome } from "../support/lint.js";

describe("the outcomes in sites.txt", () => {
  for (const each of readCases("sites.txt")) it(`${each.outcome} ${each.name}`, () => assertOutcome(each));
});
