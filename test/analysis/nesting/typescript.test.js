import assert from "node:assert/strict";
import { packedProject } from "../../support/packed-project.js";
import { typeErrors } from "../../support/type-errors.js";
import { lint } from "../../support/lint.js";

const PRELUDE = `interface Tree<T = string> { value: T; kids: Tree<T>[] }
declare function save(value: unknown): Promise<number>;
type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
`;
const each = (task) => `await save(tree); await Promise.all(tree.kids.map(${task}));`;

// Each names its function's type, which must be the same after the fix.
const FILES = {
  "declaration.ts": `export async function walk(tree: Tree, depth = 0, ...path: string[]) { ${each("(kid) => walk(kid, depth + 1, ...path)")} }
    export const same: Same<typeof walk, (tree: Tree, depth?: number, ...path: string[]) => Promise<void>> = true;`,
  "generic.ts": `export const walk = async <T>(tree: Tree<T>): Promise<T[]> => { ${each("walk")} return [tree.value]; };
    export const same: Same<typeof walk, <T>(tree: Tree<T>) => Promise<T[]>> = true;`,
  "pattern.ts": `export default async function walk({ kids }: Tree, { deep = false }: { deep?: boolean } = {}): Promise<void> { await save(deep); await Promise.all(kids.map((kid) => walk(kid, { deep }))); }
    export const same: Same<typeof walk, (tree: Tree, options?: { deep?: boolean }) => Promise<void>> = true;`,
  "this-parameter.ts": `export async function walk(this: void, tree: Tree): Promise<void> { ${each("(kid) => walk(kid)")} }`,
  "method.tsx": `export class Walker { protected async walk<T>(tree: Tree<T>, tag?: string): Promise<void> { ${each("(kid) => this.walk(kid, tag)")} } }
    export const same: Same<keyof Walker, never> = true;`,
  "commonjs.cts": `async function walk(tree: Tree): Promise<void> { ${each("walk")} } export = walk;`,
  "spread.ts": `export async function walk(tree: Tree): Promise<void> { await Promise.all([save(tree), ...tree.kids.map((kid) => walk(kid))]); }`,
};
const CHECKED_JS = `// @ts-check
/** @typedef {{ kids: Tree[], save(): Promise<void> }} Tree */

/**
 * @param {Tree} tree
 * @returns {Promise<void>}
 */
export async function walk(tree) { await tree.save(); await Promise.all(tree.kids.map(walk)); }
`;

describe("a recursion in TypeScript", () => {
  it("keeps its types", () => {
    const project = packedProject({ files: {} });
    const sources = {
      ...Object.fromEntries(Object.entries(FILES).map(([name, code]) => [name, PRELUDE + code])),
      "checked.mjs": CHECKED_JS,
    };
    for (const [name, code] of Object.entries(sources)) {
      const { output, remaining } = lint(code, name, { cwd: project.directory });
      assert.deepEqual(
        [name, remaining.map(({ message }) => message), output.includes("createBudget(16)")],
        [name, [], true],
      );
      project.write({ [name]: output });
    }
    const options = { module: "nodenext", jsx: "preserve", allowJs: true, declaration: true, noUnusedParameters: true };
    assert.deepEqual(typeErrors(project, Object.keys(sources), options), []);
  });

  it("is reported where a class calls a method on a list of its own kind", () => {
    const code =
      "export class Box { items: Box[] = []; async weigh() { await save(this); await Promise.all(this.items.map((item) => item.weigh())); } }";
    assert.match(lint(code, "a.ts").messages[0].message, /recurses through `item.weigh`/);
  });

  for (const [kind, code] of Object.entries({
    overloads: `export function walk(tree: Tree): Promise<void>; export function walk(tree: Tree, deep: true): Promise<void>; export async function walk(tree: Tree) { ${each("(kid) => walk(kid)")} }`,
    "a declared type": `export const walk: Walk = async (tree) => { ${each("(kid) => walk(kid)")} };`,
    "a decorator": `export class A { @Memoize() async walk(tree: Tree): Promise<void> { ${each("(kid) => this.walk(kid)")} } }`,
    "parameters that are typed by their place": `export const api: Api = { async walk(tree) { ${each("(kid) => this.walk(kid)")} } };`,
  })) {
    it(`is reported where it has ${kind}`, () => {
      const { output, messages } = lint(PRELUDE + code, "a.ts");
      assert.equal(output, PRELUDE + code);
      assert.match(messages[0].message, /without changing it/);
    });
  }
});
