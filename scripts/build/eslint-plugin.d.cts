// Written out by hand, because types inferred from the source would make users install @typescript-eslint/utils.
interface Rule {
  meta: { type: "problem"; fixable: "code"; hasSuggestions: true; messages: Record<string, string> };
  create(context: unknown): Record<string, (...nodes: unknown[]) => void>;
}

interface Plugin {
  meta: { name: string; version: string };
  rules: { "no-unbounded-promise-all": Rule };
}

interface RecommendedConfig {
  name: string;
  plugins: { headgate: Plugin };
  rules: { "headgate/no-unbounded-promise-all": "error" };
}

declare const plugin: Plugin & { configs: { recommended: RecommendedConfig } };
export = plugin;
