// SARIF 2.1.0, as code scanning services read it.
import { createHash } from "node:crypto";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { SOURCE, type Finding, type Related } from "../../engine/vocabulary.js";
import { RULES } from "../../eslint-plugin/rules/all-rules.js";
import { version } from "../../package.json";
import { identityKey, type CallIdentity } from "../../project/baseline.js";
import { portablePath } from "../../project/paths.js";
import type { Risk } from "../../project/risk.js";
import type { CheckedFile } from "../check-file.js";
import { levelOf } from "./rows.js";

const BASE_ID = "%SRCROOT%";

const WHY =
  "Tasks that all start at once can use up file handles, sockets, a database's connections or memory when the list is long.";
const HELP =
  "Run the tasks a few at a time. `npx headgate --fix FILE:LINE` rewrites a call to `mapLimit` where that is safe. " +
  "Elsewhere the message says why it is not, and what to do. If the list is known to be short, " +
  "put `// headgate-ignore: the reason` above the call.";

/** SARIF's scale goes from 0 to 100. */
const RANKS: Record<Risk, number> = { high: 90, medium: 50, low: 10 };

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

/** For each finding, its identity in a baseline, and its number among its twins. Those that are hidden count first. */
function fingerprintsOf({ file, findings, baselined }: CheckedFile, base: string): (string | undefined)[] {
  const twins = new Map<string, number>();
  const fingerprintOf = (identity: CallIdentity): string => {
    const key = identityKey(identity);
    twins.set(key, (twins.get(key) ?? 0) + 1);
    const hash = createHash("sha256")
      .update(`${portablePath(base, file)}\0${key}`)
      .digest("hex");
    return `${hash.slice(0, 16)}:${twins.get(key)}`;
  };
  baselined?.matched.forEach(fingerprintOf);
  return findings.map(({ identity }) => identity && fingerprintOf(identity));
}

export function sarif(checked: CheckedFile[], failures: string[], base: string): string {
  const rules = RULES.map((rule) => ({
    id: `${SOURCE}/${rule.name}`,
    shortDescription: { text: rule.description },
    fullDescription: { text: `${rule.description}. ${WHY}` },
    help: { text: HELP.replaceAll("`", ""), markdown: HELP },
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

  const resultOf = (file: string, finding: Finding, fingerprint: string | undefined) => ({
    ruleId: finding.ruleId,
    ruleIndex: rules.findIndex(({ id }) => id === finding.ruleId),
    level: levelOf(finding),
    message: messageOf(finding.message),
    locations: [locationOf(file, finding)],
    relatedLocations: finding.related.map(relatedLocationOf),
    rank: finding.risk && RANKS[finding.risk],
    // GitHub reads only the second key.
    partialFingerprints: fingerprint && { "headgateCall/v1": fingerprint, primaryLocationLineHash: fingerprint },
    properties: { fixable: finding.fix !== undefined, risk: finding.risk, resource: finding.resource },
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
    results: checked.flatMap((it) => {
      const fingerprints = fingerprintsOf(it, base);
      return it.findings.map((finding, index) => resultOf(it.file, finding, fingerprints[index]));
    }),
  };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, null, 2)}\n`;
}
