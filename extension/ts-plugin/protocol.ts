export const PLUGIN_NAME = "headgate/ts-plugin";

/** What the VS Code extension tells the plugin when both run, so that one problem shows once. */
export interface ExtensionNotice {
  /** Files in which ESLint already reports this rule. */
  reportedByEslint: string[];
}
