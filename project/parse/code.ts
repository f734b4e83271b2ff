import { analyze, type Scope, type ScopeManager, type Variable } from "@typescript-eslint/scope-manager";
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { VISITOR_KEYS } from "./estree.js";
import { firstWhere, LINE_BREAK, type Position } from "./lines.js";
import { addMarkupReferences } from "./markup-references.js";
import type { SyntaxTree } from "./syntax-tree.js";

/** The part of ESLint's `SourceCode` that the rules may use, because every host has it. */
export type Code = Readonly<Pick<TSESLint.SourceCode, Exclude<keyof ParsedCode, "faults">>> & {
  /** The number of faults that our parser let pass, such as a name declared twice. */
  readonly faults?: number;
};

type Spanned = { range: TSESTree.Range };
/** A number of tokens to skip, or a test. ESLint's third form, an object of options, is not supported. */
type Choice = number | ((token: TSESTree.Token) => boolean);

/** Each member means what it means in ESLint's `SourceCode`. */
export class ParsedCode {
  readonly text: string;
  readonly hasBOM: boolean;
  readonly ast: TSESTree.Program;
  readonly faults: number;
  readonly visitorKeys = VISITOR_KEYS;
  parserServices: object = {};
  readonly #tree: SyntaxTree;
  #lines: string[] | undefined;
  #scopeManager: ScopeManager | undefined;

  constructor(text: string, hasBOM: boolean, tree: SyntaxTree) {
    this.text = text;
    this.hasBOM = hasBOM;
    this.ast = tree.program;
    this.faults = tree.faults;
    this.#tree = tree;
  }

  get lines(): string[] {
    return (this.#lines ??= this.text.split(LINE_BREAK));
  }

  getText(node?: Spanned, before = 0, after = 0): string {
    return node ? this.text.slice(Math.max(node.range[0] - before, 0), node.range[1] + after) : this.text;
  }

  getLocFromIndex(offset: number): Position {
    return this.#tree.lines.positionAt(offset);
  }

  get scopeManager(): ScopeManager {
    if (this.#scopeManager) return this.#scopeManager;
    const { sourceType } = this.ast;
    // In the global scope, references to a `var` would stay unresolved.
    const globalReturn = sourceType === "script";
    this.#scopeManager = analyze(this.ast, { sourceType, globalReturn, childVisitorKeys: VISITOR_KEYS, lib: [] });
    const { scripts, lines } = this.#tree;
    if (scripts) addMarkupReferences(this.#scopeManager.scopes[1]!, scripts, this.text, lines);
    return this.#scopeManager;
  }

  getScope(node: TSESTree.Node): Scope {
    const { scopeManager } = this;
    for (let above: TSESTree.Node | undefined = node; above; above = above.parent) {
      const scope = scopeManager.acquire(above, node.type !== "Program");
      if (scope) return scope.type === "function-expression-name" ? scope.childScopes[0]! : scope;
    }
    return scopeManager.scopes[0]!;
  }

  getDeclaredVariables(node: TSESTree.Node): Variable[] {
    return this.scopeManager.getDeclaredVariables(node);
  }

  getCommentsBefore(subject: Spanned): TSESTree.Comment[] {
    return within(this.ast.comments!, this.getTokenBefore(subject)?.range[1] ?? 0, subject.range[0]);
  }

  getCommentsAfter(subject: Spanned): TSESTree.Comment[] {
    return within(this.ast.comments!, subject.range[1], this.getTokenAfter(subject)?.range[0] ?? Infinity);
  }

  getTokenBefore({ range }: Spanned, choice?: Choice): TSESTree.Token | null {
    return this.#seek(-1, 0, range[0], choice);
  }

  getTokenAfter({ range }: Spanned, choice?: Choice): TSESTree.Token | null {
    return this.#seek(1, range[1], Infinity, choice);
  }

  getFirstToken({ range }: Spanned, choice?: Choice): TSESTree.Token | null {
    return this.#seek(1, ...range, choice);
  }

  getLastToken({ range }: Spanned, choice?: Choice): TSESTree.Token | null {
    return this.#seek(-1, ...range, choice);
  }

  #seek(step: 1 | -1, start: number, end: number, choice: Choice = 0): TSESTree.Token | null {
    const tokens = this.ast.tokens!;
    const [first, after] = indexesWithin(tokens, start, end);
    const from = (step === 1 ? first : after - 1) + (typeof choice === "number" ? choice * step : 0);
    for (let index = from; first <= index && index < after; index += step) {
      if (typeof choice === "number" || choice(tokens[index]!)) return tokens[index]!;
    }
    return null;
  }
}

function indexesWithin(items: Spanned[], start: number, end: number): [number, number] {
  return [firstWhere(items, ({ range }) => range[0] >= start), firstWhere(items, ({ range }) => range[1] > end)];
}

function within<Item extends Spanned>(items: Item[], start: number, end: number): Item[] {
  return items.slice(...indexesWithin(items, start, end));
}
