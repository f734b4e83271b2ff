interface Shape {
  sites: number;
  code(index: number): string;
}

export const SHAPES: Record<string, Shape> = {
  "a function for each site": {
    sites: 1,
    code: (i) => `export const f${i} = (ids) => Promise.all(ids.map((id) => get(id, ${i})));`,
  },
  "all in one block": {
    sites: 1,
    code: (i) => `const tasks${i} = list.map((id) => get(id));\nawait Promise.all(tasks${i});`,
  },
  "nested in pairs": {
    sites: 2,
    code: (i) => `export async function f${i}(rows) { await Promise.all(rows.map((r) => Promise.all(r.map(get)))); }`,
  },
};

export function textWith(count: number, { sites, code }: Shape): string {
  const lines = Array.from({ length: count / sites }, (_, index) => code(index));
  return `import { get, list } from "data";\n${lines.join("\n")}\n`;
}
