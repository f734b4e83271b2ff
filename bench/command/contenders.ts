// The command and its peers, each as a run over one folder.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { costOf, type Cost } from "./cost.js";

const require = createRequire(import.meta.url);
const inCheckout = (name: string): string => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const PLUGIN = inCheckout("dist/eslint-plugin.cjs");

export const scratch = mkdtempSync(path.join(tmpdir(), "headgate-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** A file of a package, which is installed outside the checkout and kept between runs. */
export function fileOfPackage(name: string, version: string, file: string): string {
  const folder = path.join(tmpdir(), `headgate-bench-${name}-${version}`);
  const installed = path.join(folder, "node_modules", name, file);
  if (!existsSync(installed)) {
    mkdirSync(folder, { recursive: true });
    execFileSync("npm", ["install", "--prefix", folder, "--ignore-scripts", "--silent", `${name}@${version}`]);
  }
  return installed;
}

export function headgate(folder: string, ...flags: string[]): Cost {
  return costOf([inCheckout("dist/cli.js"), ...flags, "."], folder);
}

/** JavaScript goes through ESLint's own parser, which is the faster, and nothing uses types. */
export function eslint(folder: string, rules: Record<string, string>, ...flags: string[]): Cost {
  const hasPlugin = Object.keys(rules).some((rule) => rule.startsWith("headgate/"));
  const config = path.join(scratch, "eslint.config.cjs");
  writeFileSync(
    config,
    `module.exports = [
      { ignores: ["**/*.d.{ts,mts,cts}"] },
      { files: ["**/*.{js,jsx,mjs,cjs}"], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
      { files: ["**/*.{ts,tsx,mts,cts}"], languageOptions: { parser: require(${JSON.stringify(require.resolve("@typescript-eslint/parser"))}) } },
      { plugins: ${hasPlugin ? `{ headgate: require(${JSON.stringify(PLUGIN)}) }` : "{}"}, rules: ${JSON.stringify(rules)} },
    ];`,
  );
  const bin = inCheckout("node_modules/eslint/bin/eslint.js");
  return costOf([bin, "--config", config, "--no-inline-config", ...flags, "."], folder);
}

export function oxlint(folder: string, rules: Record<string, string>): Cost {
  const config = path.join(scratch, "oxlintrc.json");
  const jsPlugins = Object.keys(rules).some((rule) => rule.startsWith("headgate/")) ? [PLUGIN] : [];
  writeFileSync(config, JSON.stringify({ categories: { correctness: "off" }, jsPlugins, rules }));
  const bin = fileOfPackage("oxlint", "1.98.0", "bin/oxlint");
  return costOf([bin, "--config", config, "--disable-nested-config", "."], folder);
}
