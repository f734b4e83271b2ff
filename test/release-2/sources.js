// The project that record.js has a release fix.
const fanOut = (name) => `export const ${name} = (urls, load) => Promise.all(urls.map((url) => load(url)));\n`;

export const SOURCES = {
  "flat.js": `export async function loadAll(urls, load) {
  return Promise.all(urls.map(async (url) => load(url)));
}
`,
  "tree.js": `export async function visit(node, load) {
  if (!node.children) return load(node);
  return Promise.all(node.children.map((child) => visit(child, load)));
}
`,
  "ignored-line.js": `// headgate-ignore: the calls wait for each other\n${fanOut("all")}`,
  "ignored-file.js": `// headgate-ignore-file: generated\n${fanOut("all")}`,
  "skipped/all.js": fanOut("all"),
};

const COMMON = { concurrency: 5, maxItems: 50, limiters: ["throttle"], strict: true, ignore: ["skipped"] };

/** A headgate.json for each way to deliver the limiter. */
export const WAYS = {
  "the package": { ...COMMON, runtime: "headgate", onError: "drain" },
  "a vendored copy": { ...COMMON, runtime: "./limiter.js" },
  "an inline helper": { ...COMMON, runtime: "inline" },
};
