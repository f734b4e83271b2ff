import type { PackageEntry } from "../entry.js";

export const ENTRIES: readonly PackageEntry[] = [];
