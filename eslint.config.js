import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const forbidImports = (folder, regex, message) => ({
  files: [`${folder}/**`],
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});

export default defineConfig(
  globalIgnores(["dist", "**/*.generated.ts"]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.{ts,cts,mts}"], extends: [typescript.configs.recommended] },
  { files: ["test/**"], languageOptions: { globals: globals.mocha } },
  forbidImports("runtime", "^[^.]|/(eslint-plugin|extension)/", "The runtime imports nothing outside itself."),
  forbidImports("eslint-plugin", "/extension/", "Imports point from extension to eslint-plugin to runtime."),
);
