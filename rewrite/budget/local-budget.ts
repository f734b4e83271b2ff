// A budget in a variable, made anew each time that the code around it runs.
import type { TSESTree } from "@typescript-eslint/utils";
import type { Node } from "../../analysis/syntax/expressions.js";
import type { Source } from "../../analysis/syntax/source.js";
import { ancestorsOf, countBefore, isFunction, siblingsOf } from "../../analysis/syntax/tree.js";
import type { Range } from "../draft.js";
import { continuesLine, indentAt, lineStartAt, startsLine, styleOf } from "../file-style.js";
import { startWithComments } from "../statements.js";
import type { BudgetMaker, Step } from "./step.js";
import { bodyRangeOf, returnStatement } from "./signature.js";

/**
 * The statement above which a budget can be made for code that starts at `start` and ends with `node`, or else the
 * arrow function whose expression holds it. There is neither for a parameter's default or a class field.
 */
export function anchorFor(node: Node, start: number): Node | undefined {
  let inner = node;
  for (const above of ancestorsOf(node)) {
    if (above.type === "ClassBody") return undefined;
    if (isFunction(above)) return above.body === inner ? above : undefined;
    const statements = above.type === "SwitchCase" ? undefined : siblingsOf(inner);
    if (statements && statements[0]!.range[0] <= start) return statements[countBefore(statements, start + 1) - 1];
    inner = above;
  }
  return undefined;
}

export function scopeOfAnchor(anchor: Node): Node {
  return anchor.type === "ArrowFunctionExpression" ? anchor : anchor.parent!;
}

export function declareBudget(name: string, anchor: Node, source: Source): Step {
  const declaration = (maker: BudgetMaker): string => `const ${name} = ${maker.call}`;
  if (anchor.type === "ArrowFunctionExpression") return asBlock(anchor, declaration, source);
  const { lineEnd, semicolon } = styleOf(source);
  const start = startWithComments(anchor, source);
  // A rewrite may remove the statement with its whole line.
  const position = startsLine(start, source) ? lineStartAt(start, source) : start;
  const range: Range = [position, position];
  const end = continuesLine(anchor.range[0], source) ? ";" : semicolon;
  const [before, after] = startsLine(start, source) ? [indentAt(start, source), end + lineEnd] : ["", "; "];
  return { range, write: (draft, maker) => draft.replace(range, before + declaration(maker) + after) };
}

function asBlock(
  arrow: TSESTree.ArrowFunctionExpression,
  declaration: (maker: BudgetMaker) => string,
  source: Source,
): Step {
  const range = bodyRangeOf(arrow, source);
  return {
    range,
    write(draft, maker) {
      const { lineEnd, indentUnit, semicolon } = styleOf(source);
      const outer = indentAt(arrow.range[0], source);
      const inner = outer + indentUnit;
      const statements = [declaration(maker) + semicolon, returnStatement(arrow, inner, draft, source)];
      draft.replace(range, ` {${statements.map((text) => lineEnd + inner + text).join("")}${lineEnd}${outer}}`);
    },
  };
}
