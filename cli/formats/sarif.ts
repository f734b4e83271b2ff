// SARIF 2.1.0, as code scanning services read it.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { SOURCE, type Finding, type Related } from "../../engine/vocabulary.js";
import { RULES } from "../../eslint-plugin/rules/all-rules.js";
import { version } from "../../package.json";
import { portablePath } from "../../project/paths.js";
import type { CheckedFile } from "../check-file.js";
import { levelOf } from "./rows.js";

const BASE_ID = "%SRCROOT%";

interface Region {
  line: number;
  column: number;
  endLine?: number;
  endColumn?: number;
}

/** In SARIF, `{0}` is a placeholder and `[a](b)` is a link, and quoted code can look like either. */
const messageOf = (text: string) => ({
  text: text.replace(/[{}]/g, "$&$&").replace(/\[([^[\]]*)\](?=\()/g, "\\[$1\\]"),
});

export function sarif(checked: CheckedFile[], failures: string[], base: string): string {
  const rules = RULES.map((rule) => ({
    id: `${SOURCE}/${rule.name}`,
    shortDescription: { text: rule.description },
    defaultConfiguration: { level: levelOf(rule) },
  }));

  function locationOf(file: string, { line, column, endLine, endColumn }: Region) {
    const uri = portablePath(base, file).split("/").map(encodeURIComponent).join("/");
    const region = { startLine: line, startColumn: column, endLine, endColumn };
    return { physicalLocation: { artifactLocation: { uri, uriBaseId: BASE_ID }, region } };
  }

  const relatedLocationOf = ({ location: { file, start, end }, message }: Related, id: number) => ({
    id,
    ...locationOf(file, { line: start.line, column: start.column + 1, endLine: end.line, endColumn: end.column + 1 }),
    message: messageOf(message),
  });

  const resultOf = (file: string, finding: Finding) => ({
    ruleId: finding.ruleId,
    ruleIndex: rules.findIndex(({ id }) => id === finding.ruleId),
    level: levelOf(finding),
    message: messageOf(finding.message),
    locations: [locationOf(file, finding)],
    relatedLocations: finding.related.map(relatedLocationOf),
    properties: { fixable: finding.fix !== undefined },
  });

  const notifications = [
    ...checked.flatMap(({ file, fault }) =>
      fault ? { level: "error", message: messageOf(fault.message), locations: [locationOf(file, fault)] } : [],
    ),
    ...failures.map((line) => ({ level: "error", message: messageOf(line) })),
  ];
  const run = {
    tool: { driver: { name: "Headgate", version, rules } },
    originalUriBaseIds: { [BASE_ID]: { uri: pathToFileURL(path.join(base, path.sep)).href } },
    columnKind: "utf16CodeUnits",
    invocations: [{ executionSuccessful: notifications.length === 0, toolExecutionNotifications: notifications }],
    results: checked.flatMap(({ file, findings }) => findings.map((finding) => resultOf(file, finding))),
  };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, null, 2)}\n`;
}
