import type { ESLint, Linter } from "eslint";

export interface CheckedFile {
  file: string;
  messages: Linter.LintMessage[];
  fixedCount: number;
  changed: boolean;
}

export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

function toLintResult({ file, messages }: CheckedFile): ESLint.LintResult {
  const count = (severity: number, among = messages) => among.filter((message) => message.severity === severity).length;
  const fixable = messages.filter((message) => message.fix);
  return {
    filePath: file,
    messages,
    suppressedMessages: [],
    errorCount: count(2),
    warningCount: count(1),
    fatalErrorCount: messages.filter((message) => message.fatal).length,
    fixableErrorCount: count(2, fixable),
    fixableWarningCount: count(1, fixable),
    usedDeprecatedRules: [],
  };
}

function summary(checked: CheckedFile[]): string {
  const messages = checked.flatMap((file) => file.messages);
  const unread = messages.filter((message) => message.fatal).length;
  const changed = checked.filter((file) => file.changed);
  const fixed = changed.reduce((sum, file) => sum + file.fixedCount, 0);
  const left = counted(messages.length - unread, "unbounded call");
  const parts =
    changed.length > 0
      ? [`fixed ${counted(fixed, "call")} in ${counted(changed.length, "file")}`, `${left} left`]
      : [left];
  if (unread > 0) parts.push(`${counted(unread, "file")} left alone`);
  return `Checked ${counted(checked.length, "file")}: ${parts.join(", ")}.`;
}

/** ESLint's usual listing, then one line that sums up the run. */
export async function formatReport(checked: CheckedFile[], Eslint: typeof ESLint): Promise<string> {
  const formatter = await new Eslint({ overrideConfigFile: true }).loadFormatter("stylish");
  const listing = await formatter.format(checked.map(toLintResult));
  return listing ? `${listing}\n${summary(checked)}` : summary(checked);
}
