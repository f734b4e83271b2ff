import type { BuildOptions, Metafile } from "esbuild";

export function bundleEngine(options: BuildOptions): Promise<Metafile>;
