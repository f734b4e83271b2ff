// One unbounded call, before and after the fix.
export const UNBOUNDED = `import { load } from "catalog";

export function loadAll(urls) {
  return Promise.all(urls.map((url) => load(url)));
}
`;

export const FIXED = `import { load } from "catalog";
import { mapLimit } from "headgate";

export function loadAll(urls) {
  return mapLimit(urls, 16, (url) => load(url));
}
`;
