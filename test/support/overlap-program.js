// A program that prints how many of its calls overlapped, and their sum: "200 19900" as written.
export const OVERLAP_AFTER_FIX = "16 19900";

/** Statements that define `measure()`, which gives that text. */
export function overlapCode({ typed = false } = {}) {
  const type = (annotation) => (typed ? `: ${annotation}` : "");
  return `let running = 0;
let peak = 0;

async function work(item${type("number")}) {
  peak = Math.max(peak, ++running);
  await new Promise((resolve) => setTimeout(resolve, 1));
  running--;
  return item;
}

async function measure() {
  const items = [...Array(200).keys()];
  const results = await Promise.all(items.map((item) => work(item)));
  return \`\${peak} \${results.reduce((sum, result) => sum + result)}\`;
}
`;
}

export const overlapProgram = (options) => `${overlapCode(options)}\nmeasure().then((text) => console.log(text));\n`;
