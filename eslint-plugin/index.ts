import type { TSESLint } from "@typescript-eslint/utils";
import { name, version } from "../package.json";
import { rule, RULE_NAME } from "./rule.js";

const plugin = {
  meta: { name, version, namespace: "headgate" },
  rules: { [RULE_NAME]: rule },
  configs: {} as { recommended: TSESLint.FlatConfig.Config },
};

plugin.configs.recommended = {
  name: "headgate/recommended",
  plugins: { headgate: plugin },
  rules: { [`headgate/${RULE_NAME}`]: "error" },
};

export default plugin;
