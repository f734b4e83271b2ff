// Runs a program in this process, beside a `work` function that counts how many of its calls overlap.
import * as runtime from "../../../runtime/index.js";

const AsyncFunction = (async () => {}).constructor;

export function tree(depth, width, id = "r") {
  return { id, kids: Array.from({ length: depth && width }, (_, index) => tree(depth - 1, width, id + index)) };
}

/** `code` is a module that exports `main`. */
export async function run(code, input) {
  let [running, peak] = [0, 0];
  const done = [];
  async function work({ id }) {
    peak = Math.max(peak, ++running);
    await new Promise(setImmediate);
    running--;
    done.push(id);
    return id;
  }
  const body = code.replace(/^import (\{[^}]*\}) from "headgate"/m, "const $1 = runtime").replaceAll(/\bexport /g, "");
  const main = await new AsyncFunction("runtime", "work", `"use strict";\n${body}\nreturn main;`)(runtime, work);
  const result = await main(input);
  return { peak, output: JSON.stringify([result, done.sort()]) };
}
