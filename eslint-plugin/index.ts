import type { TSESLint } from "@typescript-eslint/utils";
import { name, version } from "../package.json";
import { RULE_ID, RULE_NAME } from "./rule-name.js";
import { rule } from "./rule.js";

const plugin = {
  meta: { name, version, namespace: "headgate" },
  rules: { [RULE_NAME]: rule },
  configs: {} as { recommended: TSESLint.FlatConfig.Config },
};

plugin.configs.recommended = {
  name: "headgate/recommended",
  plugins: { headgate: plugin },
  rules: { [RULE_ID]: "error" },
};

export default plugin;
