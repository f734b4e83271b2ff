import type { TSESLint } from "@typescript-eslint/utils";
import { name, version } from "../package.json";
import { asEslintRule } from "./eslint-rule.js";
import { RULES } from "./rules/all-rules.js";

const plugin = {
  meta: { name, version, namespace: "headgate" },
  rules: Object.fromEntries(RULES.map((rule) => [rule.name, asEslintRule(rule)])),
  configs: {} as Record<"recommended" | "strict", TSESLint.FlatConfig.Config>,
};

plugin.configs.recommended = {
  name: "headgate/recommended",
  plugins: { headgate: plugin },
  rules: Object.fromEntries(RULES.map(({ name, severity }) => [`headgate/${name}`, severity])),
};

plugin.configs.strict = {
  name: "headgate/strict",
  plugins: { headgate: plugin },
  rules: Object.fromEntries(RULES.map(({ name, severity }) => [`headgate/${name}`, [severity, { strict: true }]])),
};

export default plugin;
