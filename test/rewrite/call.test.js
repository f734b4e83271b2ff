import assert from "node:assert/strict";
import { lint } from "../support/lint.js";
import { dedent, IMPORT, itRewrites } from "./rewrites.js";

const rewrites = (title, before, after, settings) =>
  itRewrites(title, `${IMPORT}\n${dedent(before)}`, `${IMPORT}\n${dedent(after)}`, settings);

describe("the call that the fix writes", () => {
  for (const [before, after] of [
    ["Promise.all((await list()).map(get))", "mapLimit(await list(), 16, get)"],
    ["Promise.all((a, b).map((c, get)))", "mapLimit((a, b), 16, (c, get))"],
    ["Promise.all(/** @type {Id[]} */ (ids).map(get))", "mapLimit(/** @type {Id[]} */ (ids), 16, get)"],
    ["Promise.all(ids.map(get,),)", "mapLimit(ids, 16, get)"],
    ["Promise.all((a || b)?.map(get) ?? [])", "mapLimit((a || b) ?? [], 16, get)"],
    ["Promise.all(/* a */ ids.map(/* b */ get) /* c */)", "mapLimit(/* a */ ids, 16, /* b */ get /* c */)"],
    ["Promise.all(Array.from(ids, (id, i) => get(id)))", "mapLimit(Array.from(ids), 16, (id, i) => get(id))"],
    ["Promise.all(Array.from(ids, item))", "mapLimit(Array.from(ids), 16, (_item, index) => item(_item, index))"],
    [
      "Promise.all(Array.from(ids, a.b))",
      "mapLimit(Array.from(ids), 16, (item, index) => a.b.call(undefined, item, index))",
    ],
    ["Promise.all(\n  ids.map(get),\n)", "mapLimit(ids, 16, get)"],
  ]) {
    rewrites(before, `await ${before};`, `await ${after};`);
  }

  rewrites("keeps a keyword apart from the name", "await(Promise).all(ids.map(get));", "await mapLimit(ids, 16, get);");
  rewrites("writes the concurrency option", "await Promise.all(a.map(b));", "await mapLimit(a, 3, b);", {
    options: { concurrency: 3 },
  });

  rewrites(
    "hugs the callback, one level less deep",
    `
    await Promise.all(
      ids.map(async (id) => {
        await get(id);
      }),
    );
    `,
    `
    await mapLimit(ids, 16, async (id) => {
      await get(id);
    });
    `,
  );

  rewrites(
    "moves a callback out of a chain, but not the text of its templates",
    `
    await Promise.all( // all
      ids
        .filter(Boolean) // some
        // each
        .map(async (id) => {
          await get(\`a
          b\`);
        }) // done
    );
    `,
    `
    await mapLimit( // all
      ids
        .filter(Boolean), // some
      16,
      // each
      async (id) => {
        await get(\`a
          b\`);
      } // done
    );
    `,
  );

  rewrites(
    "keeps a compiler's hanging layout",
    `
    await Promise.all(ids
        .filter(Boolean)
        .map(async (id) => {
        await get(id);
    }));
    `,
    `
    await mapLimit(ids
        .filter(Boolean), 16, async (id) => {
        await get(id);
    });
    `,
  );

  rewrites(
    "keeps on one line what a directive covers",
    `
    await Promise.all(
      // @ts-expect-error the ids are numbers
      ids.map((id) => get(id)),
    );
    `,
    `
    await mapLimit(
      // @ts-expect-error the ids are numbers
      ids, 16, (id) => get(id),
    );
    `,
  );

  rewrites(
    "leaves a variable's work under its directive",
    `
    // @ts-expect-error the ids are numbers
    const tasks = ids.map((id) => get(id));
    const seen = new Set();
    await Promise.all(tasks);
    `,
    `
    // @ts-expect-error the ids are numbers
    const tasks = mapLimit(ids, 16, (id) => get(id));
    const seen = new Set();
    await tasks;
    `,
  );

  rewrites(
    "moves a variable's work to its use",
    `
    // start
    const tasks = ids.map(async (id) => {
      await get(id);
    }); // started

    const rows = await Promise.all(tasks);
    `,
    `
    // start
    // started

    const rows = await mapLimit(ids, 16, async (id) => {
      await get(id);
    });
    `,
  );

  rewrites(
    "leaves the work outside a try that it was outside of",
    "const tasks = ids.map(async (id) => get(id));\ntry { await Promise.all(tasks); } catch {}",
    "const tasks = mapLimit(ids, 16, async (id) => get(id));\ntry { await tasks; } catch {}",
  );

  rewrites(
    "does not join the lines around a declaration",
    "let a = b\nconst tasks = ids.map(get)\n;[a] = await Promise.all(tasks)",
    "let a = b\nconst tasks = mapLimit(ids, 16, get)\n;[a] = await tasks",
  );

  rewrites(
    "turns a loop into a callback",
    `
    const tasks = [];
    for (const [key, row] of Object.entries(rows)) {
      tasks.push(
        put(key, {
          row,
        }),
      );
    }

    await Promise.all(tasks);
    `,
    `

    await mapLimit(Object.entries(rows), 16, ([key, row]) =>
      put(key, {
        row,
      }),
    );
    `,
  );

  rewrites(
    "keeps the comments and names of a loop's body",
    `
    const tasks = [];
    for (const row of rows) {
      // only the id
      const { id } = row;
      tasks.push(get(id));
    }
    await Promise.all(tasks);
    `,
    `
    await mapLimit([...rows], 16, (row) => {
      // only the id
      const { id } = row;
      return get(id);
    });
    `,
  );

  it("offers a held-back rewrite as a suggestion", () => {
    const suggestionFor = (code) => lint(`${IMPORT}\n${code}`).suggested[0].slice(IMPORT.length + 1);
    assert.equal(suggestionFor("await Promise.all(ids.map(a.get, a));"), "await mapLimit(ids, 16, a.get.bind(a));");
    assert.equal(suggestionFor("keep(Promise.all(ids.map(get)));"), "keep(mapLimit(ids, 16, get));");
    assert.equal(
      suggestionFor("const all = ids.map(get); log(); await Promise.all(all);"),
      "const all = mapLimit(ids, 16, get); log(); await all;",
    );
  });
});
