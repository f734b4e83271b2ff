import type { Rule } from "../report.js";
import { noUnboundedPromiseAll } from "./no-unbounded-promise-all.js";

export const RULES: Rule[] = [noUnboundedPromiseAll];
