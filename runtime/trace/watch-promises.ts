// Wraps `Promise.all` and `allSettled`, here and in each context that `node:vm` makes, such as Jest's sandbox.
import { syncBuiltinESMExports } from "node:module";
import { types } from "node:util";
import vm from "node:vm";
import type { Callee } from "./call-stack.js";
import { guarded } from "./guard.js";

type OnCall = (length: number, result: unknown, callee: Callee) => void;

const { apply } = Reflect;
const { isArray } = Array;
/** The engine's own class, even where a library has taken the global name. */
const BUILT_IN_PROMISE = "(async () => {})().constructor";

export function watchPromises(onCall: OnCall): void {
  // A proxy keeps the function's name and length, and the caller gets the very promise that the engine made.
  const handler = { apply: observe };
  const watched = new WeakSet<PromiseConstructor>();

  function observe(gather: Callee, receiver: unknown, args: unknown[]): unknown {
    const tally = isArray(args[0]) ? undefined : tallyOf(args);
    const result: unknown = apply(gather, receiver, args);
    onCall(tally ? tally.length : (args[0] as unknown[]).length, result, observe);
    return result;
  }

  function watch(constructor: PromiseConstructor): void {
    if (watched.has(constructor)) return;
    watched.add(constructor);
    for (const name of ["all", "allSettled"] as const) {
      Object.defineProperty(constructor, name, { value: new Proxy(constructor[name], handler) });
    }
  }

  watch(vm.runInThisContext(BUILT_IN_PROMISE));
  const watchContext = guarded((context: vm.Context) => watch(vm.runInContext(BUILT_IN_PROMISE, context)));
  vm.createContext = new Proxy(vm.createContext, {
    apply(createContext, receiver, args) {
      const context: vm.Context = apply(createContext, receiver, args);
      watchContext(context);
      return context;
    },
  });
  syncBuiltinESMExports();
}

/** The length of an argument that is no array. An iterator is replaced by one that counts as it is read. */
function tallyOf(args: unknown[]): { length: number } {
  const [values] = args;
  if (types.isSet(values)) return { length: values.size };
  const tally = { length: 0 };
  if (!isBuiltInIterator(values)) return tally;
  args[0] = (function* () {
    for (const value of values) {
      tally.length++;
      yield value;
    }
  })();
  return tally;
}

function isBuiltInIterator(value: unknown): value is Iterable<unknown> {
  if (types.isProxy(value)) return false;
  return /^\[object (Generator|(Array|Map|Set) Iterator|Iterator Helper)\]$/.test({}.toString.call(value));
}
