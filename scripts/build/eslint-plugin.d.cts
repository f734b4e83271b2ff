// Written out by hand, because types inferred from the source would make users install @typescript-eslint/utils.
interface Rule {
  meta: { type: "problem"; fixable?: "code"; hasSuggestions: true; messages: Record<string, string> };
  create(context: unknown): Record<string, (...nodes: unknown[]) => void>;
}

interface Plugin {
  meta: { name: string; version: string };
  rules: { "no-unbounded-promise-all": Rule & { meta: { fixable: "code" } }; "no-floating-fan-out": Rule };
}

interface Config<ErrorEntry, WarningEntry> {
  name: string;
  plugins: { headgate: Plugin };
  rules: { "headgate/no-unbounded-promise-all": ErrorEntry; "headgate/no-floating-fan-out": WarningEntry };
}

declare const plugin: Plugin & {
  configs: {
    recommended: Config<"error", "warn">;
    /** Also reports lists that are probably short, but not proven to be. */
    strict: Config<["error", { strict: true }], ["warn", { strict: true }]>;
  };
};
export = plugin;
