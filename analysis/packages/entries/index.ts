import type { PackageEntry } from "../entry.js";
import { BROWSERS } from "./browsers.js";
import { CLOUD } from "./cloud.js";
import { DATABASES } from "./databases.js";
import { FILES } from "./files.js";
import { HTTP } from "./http.js";
import { LIMITERS } from "./limiters.js";
import { NODE } from "./node.js";
import { PROCESSES } from "./processes.js";
import { PROMISES } from "./promises.js";
import { QUEUES } from "./queues.js";
import { TOOLKITS } from "./toolkits.js";

export const ENTRIES: readonly PackageEntry[] = [
  BROWSERS,
  CLOUD,
  DATABASES,
  FILES,
  HTTP,
  LIMITERS,
  NODE,
  PROCESSES,
  PROMISES,
  QUEUES,
  TOOLKITS,
].flat();
