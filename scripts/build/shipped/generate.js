// The build runs under plain Node, and the generator is TypeScript.
import { register } from "tsx/esm/api";

const unregister = register();
export const { generateShippedRuntime } = await import("./shipped-code.ts");
await unregister();
