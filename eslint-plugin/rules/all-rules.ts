import type { Rule } from "../report.js";
import { noFloatingFanOut } from "./no-floating-fan-out.js";
import { noUnboundedPromiseAll } from "./no-unbounded-promise-all.js";

export const RULES: Rule[] = [noUnboundedPromiseAll, noFloatingFanOut];
