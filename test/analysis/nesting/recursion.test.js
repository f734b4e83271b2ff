import assert from "node:assert/strict";
import { Project } from "../../support/packed-project.js";
import { lint, lintProject } from "../../support/lint.js";
import { run, tree } from "./run-fixed.js";

const options = { concurrency: 3 };
const each = (task) => `Promise.all(node.kids.map(${task}))`;
const body = (task) => `{ return [await work(node), await ${each(task)}]; }`;
const main = (call) => `export const main = (root) => ${call};`;

describe("a recursion gets one budget for each outermost call", () => {
  for (const [kind, code] of Object.entries({
    "a declaration that maps itself": `export async function walk(node) ${body("walk")} ${main("walk(root)")}`,
    "called before it is declared": `const all = walk({ id: 1, kids: [] }); async function walk(node) ${body("walk")} ${main("all.then(() => walk(root))")}`,
    "an arrow without parentheses": `const walk = async node => ${body("kid => walk(kid)")}; ${main("walk(root)")}`,
    "a named function expression": `const walk = async function go(node) ${body("go")}; ${main("walk(root)")}`,
    "a function that is called at once": main(`(async function go(node) ${body("go")})(root)`),
    "one that is not async": `function walk(node) { return work(node).then((id) => ${each("walk")}); } ${main("walk(root)")}`,
    "map's index and list": `async function walk(node, index, all) { return [index, all?.length, await work(node), await ${each("walk")}]; } ${main("walk(root)")}`,
    "defaults and rest": `async function walk(node, depth = 0, ...path) { return [depth, path, await work(node), await ${each("(kid) => walk(kid, depth + 1, ...path, node.id)")}]; } ${main("walk(root)")}`,
    "rest as a callback": `async function walk(...all) { const [node] = all; return [all.length, await work(node), await ${each("walk")}]; } ${main("walk(root)")}`,
    patterns: `async function walk({ id, kids }, { deep = false } = {}) { await work({ id }); return [deep, await Promise.all(kids.map((kid) => walk(kid, { deep: true })))]; } ${main("walk(root)")}`,
    "names that are taken": `const walkWithBudget = 1; async function walk(node, budget = 2) { return [budget, walkWithBudget, await work(node), await ${each("(createBudget) => walk(createBudget)")}]; } ${main("walk(root)")}`,
    "Array.from": `async function walk(node, index) { return [index, await work(node), await Promise.all(Array.from(node.kids, walk))]; } ${main("walk(root)")}`,
    "a spread among others": `async function walk(node) { await Promise.all([work(node), ...node.kids.map((kid) => walk(kid))]); } ${main("walk(root)")}`,
    "through a wrapper that waits": `const retry = (task) => task(); async function walk(node) ${body("(kid) => retry(() => walk(kid))")} ${main("walk(root)")}`,
    "through a promise's handler": `async function walk(node) ${body("(kid) => work(kid).then(() => kid).then(walk)")} ${main("walk(root)")}`,
    "through an inner helper": `async function walk(node) { const visit = (kid) => walk(kid); await work(node); return ${each("visit")}; } ${main("walk(root)")}`,
    "with a stored promise": `async function walk(node) ${body("(kid) => { const task = walk(kid); return task; }")} ${main("walk(root)")}`,
    "two of one name": `const a = {}, b = {}; a.walk = async (node) => ${body("a.walk")}; b.walk = async (node) => ${body("b.walk")}; ${main("a.walk(root).then(() => b.walk(root))")}`,
    "in the executor of a promise": `function walk(node) { return new Promise((resolve, reject) => { work(node).then(() => { ${each("walk")}.then(resolve, reject); }); }); } ${main("walk(root)")}`,
    "mutual, entered at both": `export async function a(node) { await work(node); return b(node); } export const b = (node) => ${each("a")}; ${main("a(root).then(() => b(root))")}`,
    "a method, with super and a private field": `class Base { tag() { return 1; } } class A extends Base { #n = 2; async walk(node) { return [super.tag(), this.#n, await work(node), await ${each("(kid) => this.walk(kid)")}]; } } ${main("new A().walk(root)")}`,
    "a static method": `class A { static async walk(node) ${body("A.walk")} } ${main("(0, A.walk)(root)")}`,
    "a field": `class A { walk = async (node) => ${body("this.walk")}; } ${main("new A().walk(root)")}`,
    "an object's method, which gains no key": `const api = { async walk(node) ${body("(kid) => this.walk(kid)")} }; ${main("api.walk(root).then((all) => [all, Object.keys(api)])")}`,
    "a prototype's method": `function A() {} A.prototype.walk = async function (node) { const self = this; await work(node); return ${each("function (kid) { return self.walk(kid); }")}; }; ${main("new A().walk(root)")}`,
    "an inner function": `export async function main(root) { return await visit(root); async function visit(node) ${body("visit")} }`,
  })) {
    it(kind, async () => {
      const { output, remaining } = lint(code, "file.mjs", { options });
      assert.deepEqual(
        remaining.map(({ message }) => message),
        [],
      );
      const [before, after] = [await run(code, tree(3, 4)), await run(output, tree(3, 4))];
      assert.equal(after.output, before.output, output);
      assert.ok(before.peak > 3 && after.peak === 3, `${after.peak} overlap:\n${output}`);
    });
  }

  for (const [kind, made] of Object.entries({
    "a function": `async function walk(node) ${body("walk")}`,
    "one that a factory returns": `function make() { async function visit(node) ${body("visit")} return visit; } const walk = make();`,
    "one that a handler calls": `function serve(on) { async function visit(node) ${body("visit")} on((node) => visit(node)); } let walk; serve((handler) => (walk = handler));`,
  })) {
    it(`two calls of ${kind} share no slots, and it keeps its name and length`, async () => {
      const code = `${made}\n${main("Promise.all([walk.name, walk.length, ...[root, root].map(walk)])")}`;
      const [before, after] = [
        await run(code, tree(3, 4)),
        await run(lint(code, "file.mjs", { options }).output, tree(3, 4)),
      ];
      assert.deepEqual(after, { output: before.output, peak: 6 });
    });
  }
});

describe("a recursion is reported", () => {
  const walk = (rest) => `export async function walk(node) { await work(node); ${rest} }`;
  for (const [kind, reason, code] of [
    [
      "beside another",
      /beside other work/,
      walk(`await Promise.all([${each("walk")}, Promise.all(node.more.map(walk))]);`),
    ],
    ["beside its own work", /beside other work/, walk(`await Promise.all([work(node), ${each("walk")}]);`)],
    [
      "while earlier work runs",
      /beside other work/,
      walk(`const reading = work(node); await ${each("walk")}; await reading;`),
    ],
    [
      "twice in a task",
      /beside other work/,
      walk(`await ${each("(kid) => Promise.all([walk(kid.left), walk(kid.right)])")};`),
    ],
    [
      "under a short list",
      /beside other work/,
      walk(`await Promise.all(["a", "b"].map((key) => Promise.all(node[key].map(walk))));`),
    ],
    [
      "under another limit",
      /beside other work/,
      walk(`await ${each("walk")}; await pMap(node.more, walk, { concurrency: 4 });`),
    ],
    [
      "where only the calls around the site multiply",
      /beside other work/,
      walk(`await ${each("work")}; await Promise.all([walk(node.left), walk(node.right)]);`),
    ],
    ["behind a wrapper", /through `walk`/, `export const walk = memoize(async (node) => ${body("walk")});`],
    ["through call", /through `walk`/, `export async function walk(node) ${body("(kid) => walk.call(this, kid)")}`],
    ["through bind", /through `this.walk`/, `export class A { async walk(node) ${body("this.walk.bind(this)")} }`],
    [
      "among methods, which would each need a twin",
      /a budget to `walk`/,
      `export class A { async walk(node) { await work(node); return this.#below(node); } #below(node) { return ${each("(kid) => this.walk(kid)")}; } }`,
    ],
    [
      "among functions, where one is handed on as a value",
      /through `walk`/,
      `export const below = (node) => ${each("(kid) => work(kid).then(walk)")}; ${walk("await below(node);")}`,
    ],
    [
      "through a new object",
      /through `new A/,
      `export class A { async walk(node) ${body("(kid) => new A(this).walk(kid)")} }`,
    ],
    [
      "where a subclass overrides it",
      /subclass/,
      `class A { async walk(node) ${body("(kid) => this.walk(kid)")} } export class B extends A { walk(node) { return super.walk(node); } }`,
    ],
    ["where it reads arguments", /without changing it/, walk(`log(arguments.length); await ${each("walk")};`)],
  ]) {
    it(kind, () => {
      const { output, messages } = lint(code);
      assert.equal(output, code);
      assert.match(messages[0].message, reason);
    });
  }

  for (const [kind, code] of Object.entries({
    "a method of the same name on something else": `export class Pool { send() { return Promise.all(this.sockets.map((socket) => socket.send())); } }`,
    "a timer that starts it again": `export async function poll(node) { await ${each("work")}; setTimeout(() => poll(node), 9); setTimeout(poll, 9); }`,
    "a helper that is used inside itself": `const all = (node, visit) => ${each("(kid) => visit(kid)")}; export const f = (root) => all(root, (kid) => all(kid, work));`,
  })) {
    it(`but not for ${kind}`, () => assert.match(lint(code).output, /mapLimit\([\w.]+, 16,/));
  }
});

describe("through other files", () => {
  const caller = `import { next } from "./b.mjs";\nexport async function walk(node) ${body("(kid) => next(kid)")}\n`;
  const fixed = (files) => {
    const project = new Project({ "package.json": { type: "module" }, "a.mjs": caller, ...files });
    return { ...lintProject(project, ["a.mjs", ...Object.keys(files)]), project };
  };

  it("nesting gets a plain number at each level", () => {
    const { project, left } = fixed({ "b.mjs": `export const next = (node) => ${each("work")};` });
    assert.equal(left, 0);
    for (const name of ["a.mjs", "b.mjs"]) assert.match(project.read(name), /mapLimit\(node.kids, 16,/);
  });

  for (const [kind, files] of Object.entries({
    "there and back": { "b.mjs": 'import { walk } from "./a.mjs"; export const next = (node) => walk(node);' },
    "with a site in each": {
      "b.mjs": `import { walk } from "./a.mjs"; export const next = (node) => ${each("walk")};`,
    },
    "by way of an index and a helper": {
      "b.mjs": 'export * from "./c.mjs";',
      "c.mjs":
        'import * as d from "./d.mjs"; const go = (node) => d.last(node); export async function next(node) { await go(node); }',
      "d.mjs":
        'import { walk as again } from "./a.mjs"; export async function last(node) { return await again(node); }',
    },
  })) {
    it(`a recursion ${kind} is reported`, () => {
      const { changed, messages } = fixed(files);
      assert.equal(changed, false);
      for (const { message } of messages) assert.match(message, /recurses through `\w+` in another file/);
      assert.ok(messages.length > 0);
    });
  }

  it("a method that a subclass elsewhere overrides is reported", () => {
    const { changed, messages } = fixed({
      "a.mjs": `export class A { async walk(node) ${body("(kid) => this.walk(kid)")} }`,
      "b.mjs": 'import { A } from "./a.mjs"; export class B extends A { walk(node) { return super.walk(node); } }',
    });
    assert.equal(changed, false);
    assert.match(messages[0].message, /subclass/);
  });
});
