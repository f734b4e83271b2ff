// Clients of HTTP, of protocols on top of it, and of file transfer.
import { words, type PackageEntry } from "../entry.js";

/** These read a response that has already come, and are no second request. */
export const READS_BODY = words("json text arrayBuffer blob bytes formData headers.*");

const SENDS = words("^default ^request ^get ^head ^post ^put ^patch ^delete");

export const HTTP: PackageEntry[] = [
  {
    names: ["axios", "@nestjs/axios"],
    resource: "request",
    computes: words("^create ^isAxiosError ^isCancel ^spread ^toFormData getUri interceptors.*"),
    awaitsAll: ["^all"],
    givesPromise: SENDS,
  },
  {
    names: words("got ky ofetch"),
    resource: "request",
    computes: [...READS_BODY, "buffer", "^create", "^extend"],
    givesPromise: [...SENDS, "^got", "^ofetch"],
  },
  {
    names: words("undici node-fetch cross-fetch isomorphic-fetch make-fetch-happen"),
    resource: "request",
    computes: READS_BODY,
    givesPromise: words("^default ^fetch ^request"),
  },
  {
    names: words("superagent needle gaxios request request-promise request-promise-native"),
    resource: "request",
    computes: ["^defaults", "^agent"],
  },
  {
    names: words("graphql-request @apollo/client @urql/core"),
    resource: "request",
    computes: words("^gql readQuery readFragment"),
    links: { batching: ["BatchHttpLink"] },
  },
  { names: ["openapi-fetch"], resource: "request", computes: ["^*"] },
  { names: words("@hapi/wreck wretch pacote npm-registry-fetch ssh2-sftp-client basic-ftp"), resource: "request" },
  // Its usual link, `httpBatchLink`, sends the calls of one tick as one request.
  {
    names: words("@trpc/client @trpc/react-query @trpc/tanstack-react-query @trpc/next trpc-nuxt trpc-sveltekit"),
    resource: "request",
    batches: words("query mutate mutation mutateAsync fetch prefetch ensureData"),
    links: { batching: ["*BatchLink", "*BatchStreamLink"], plain: ["httpLink", "wsLink"] },
    computes: words("^* use* getData setData"),
  },
  { names: ["@orpc/client"], resource: "request", links: { batching: ["BatchLinkPlugin"] }, computes: ["^*"] },
  // Version 5 has its classes in `providers`, and there only one of them batches.
  {
    names: ["ethers"],
    batches: words("JsonRpcProvider.get* JsonRpcProvider.call JsonRpcBatchProvider.get* !providers.JsonRpcProvider.*"),
  },
];
