import type { Node } from "../../analysis/syntax/expressions.js";
import type { Draft, Range } from "../draft.js";

/** `createBudget` under the name that the file has for it, and its call with the limit. */
export interface BudgetMaker {
  name: string;
  call: string;
}

/** One edit of a fix. It may take up the edits inside its range, so those are written first. */
export interface Step {
  range: Range;
  write(draft: Draft, maker: BudgetMaker): void;
}

export interface Budget {
  name: string;
  /** What makes it and passes it on. There is nothing to do for one that the file already has. */
  steps: Step[];
  /** Where the steps name `createBudget`. */
  places: Node[];
}
