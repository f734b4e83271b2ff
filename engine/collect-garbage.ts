import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** V8 lets the heap grow severalfold before it looks again, so it would keep one pass's tree all through the next. */
export function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  (runInNewContext("gc") as () => void)();
}
