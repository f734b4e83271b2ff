// Clients of HTTP.
import { words, type PackageEntry } from "../entry.js";

export const HTTP: PackageEntry[] = [
  { names: ["axios"], resource: "request", computes: ["^create", "^is*"] },
  { names: ["got"], resource: "request", computes: ["^extend"] },
  { names: ["ky"], resource: "request", computes: ["^create", "^extend"] },
  { names: ["node-fetch", "cross-fetch"], resource: "request" },
  { names: ["ofetch"], resource: "request", computes: ["^create"] },
  ...words("undici superagent request request-promise needle graphql-request").map((name): PackageEntry => ({
    names: [name],
    resource: "request",
  })),
];
