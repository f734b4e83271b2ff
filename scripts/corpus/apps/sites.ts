// The sites of an application, found by syntax alone, and what the rule says of each.
import { readFileSync } from "node:fs";
import path from "node:path";
import { check } from "../../../engine/check.js";
import { RULE_ID, type Finding } from "../../../engine/vocabulary.js";
import { parse } from "../../../project/parse/parse.js";
import { sourceFilesUnder } from "../../../project/source-files.js";
import type { TSESTree } from "@typescript-eslint/utils";
import type { Application } from "./applications.js";

export interface Site {
  /** `owner/name/path:line:column` */
  id: string;
  file: string;
  /** The application's folder. */
  root: string;
  line: number;
  column: number;
  endLine: number;
}

export interface Verdict {
  outcome: "fixed" | "held back" | "silent";
  message?: string;
}

/** Tests and their fixtures have no users' data, and vendored code is not the maintainer's. */
const NOT_THE_APPLICATION =
  /(^|\/)(tests?|__tests__|__mocks__|specs?|e2e|cypress|fixtures?|__fixtures__|benchmarks?|vendor|[\w-]+-tests)\/|\.(test|spec|e2e|cy|bench)\.\w+$/;

/** Each call of `Promise.all` or `allSettled` over anything but a plain array literal. */
export function sitesOf({ owner, name }: Application, root: string): Site[] {
  return sourceFilesUnder(root).flatMap((file) => {
    const relative = path.relative(root, file).replaceAll(path.sep, "/");
    const text = NOT_THE_APPLICATION.test(relative) ? "" : readFileSync(file, "utf8");
    if (!/Promise\s*\.\s*all/.test(text)) return [];
    const { code, error } = parse(text, file);
    if (error) throw new Error(`${file}:${error.line} does not parse: ${error.message}`);
    return callsIn(code.ast, code.visitorKeys)
      .filter(isSite)
      .map(({ loc: { start, end } }) => {
        const [line, column] = [start.line, start.column + 1];
        return { id: `${owner}/${name}/${relative}:${line}:${column}`, file, root, line, column, endLine: end.line };
      });
  });
}

function callsIn(node: TSESTree.Node, keys: Record<string, readonly string[] | undefined>): TSESTree.CallExpression[] {
  const children = (keys[node.type] ?? []).flatMap((key) => node[key as keyof typeof node] as unknown as TSESTree.Node);
  const below = children.flatMap((child) => (child ? callsIn(child, keys) : []));
  return node.type === "CallExpression" ? [node, ...below] : below;
}

function isSite({ callee, arguments: [list] }: TSESTree.CallExpression): boolean {
  const nameOf = (node: TSESTree.Node): string => (node.type === "Identifier" ? node.name : "");
  if (callee.type !== "MemberExpression" || nameOf(callee.object) !== "Promise") return false;
  const isPlainLiteral =
    list?.type === "ArrayExpression" && list.elements.every((each) => each?.type !== "SpreadElement");
  return /^all(Settled)?$/.test(nameOf(callee.property)) && !isPlainLiteral;
}

const findingsByFile = new Map<string, Finding[]>();

/** With the default options, and no type information. */
export function verdictOn({ file, root, line, column }: Site): Verdict {
  if (!findingsByFile.has(file)) {
    const source = { path: file, text: readFileSync(file, "utf8"), projectRoot: root, options: {} };
    findingsByFile.set(file, check(source).findings);
  }
  const isHere = (each: Finding): boolean => each.ruleId === RULE_ID && each.line === line && each.column === column;
  const finding = findingsByFile.get(file)!.find(isHere);
  return finding ? { outcome: finding.fix ? "fixed" : "held back", message: finding.message } : { outcome: "silent" };
}
