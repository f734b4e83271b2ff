// What a JavaScript or TypeScript config exports, as far as its text shows. Nothing in it is run.
import { dirname, join } from "node:path";
import type { TSESTree } from "@typescript-eslint/utils";
import { asObject, isObject } from "./json-file.js";
import { parse } from "./parse/parse.js";

type Node = TSESTree.Node;

const MAX_DEPTH = 20;

const isString = (value: unknown): value is string => typeof value === "string";
const joined = (parts: unknown[]): string | undefined => (parts.every(isString) ? parts.join("") : undefined);

function merged(base: unknown, more: unknown): unknown {
  if (!isObject(base) || !isObject(more)) return more ?? base;
  const entries = Object.entries(more).map(([key, value]) => [key, merged(base[key], value)]);
  return { ...base, ...Object.fromEntries(entries) };
}

function exportedNode(statement: Node, text: string): Node | undefined {
  if (statement.type === "ExportDefaultDeclaration") return statement.declaration;
  if (statement.type === "TSExportAssignment") return statement.expression;
  if (statement.type !== "ExpressionStatement" || statement.expression.type !== "AssignmentExpression")
    return undefined;
  const { left, right } = statement.expression;
  return text.slice(...left.range) === "module.exports" ? right : undefined;
}

/** `imported` gives the data of another module. What cannot be known is `undefined`. */
export function exportedData(text: string, path: string, imported: (specifier: string) => unknown): unknown {
  const body = parse(text, path).code?.ast.body ?? [];

  const statements = [...body];
  const [folder, textOf] = [dirname(path), (node: Node) => text.slice(...node.range)];

  function valueOfName(name: string, depth: number): unknown {
    if (name === "__dirname") return folder;
    const isNamed = (node: Node) => node.type === "Identifier" && node.name === name;
    for (const statement of statements) {
      if (statement.type === "ImportDeclaration" && statement.specifiers.some(({ local }) => isNamed(local))) {
        return imported(statement.source.value);
      }
      const declarator =
        statement.type === "VariableDeclaration" && statement.declarations.find(({ id }) => isNamed(id));
      if (declarator) return valueOf(declarator.init, depth);
    }
    return undefined;
  }

  function valueOf(node: Node | null | undefined, depth: number): unknown {
    const inner = (part: Node | null | undefined) => valueOf(part, depth + 1);
    if (depth > MAX_DEPTH) return undefined;
    switch (node?.type) {
      case "Literal":
        return node.value;
      case "TemplateLiteral":
        return joined(
          node.quasis.flatMap(({ value, tail }, at) => [value.cooked, tail ? "" : inner(node.expressions[at])]),
        );
      case "BinaryExpression":
        return node.operator === "+" ? joined([node.left, node.right].map(inner)) : undefined;
      case "MemberExpression":
        if (textOf(node.object) === "import.meta") return textOf(node.property) === "dirname" ? folder : path;
        return textOf(node.property) === "pathname"
          ? inner(node.object)
          : asObject(inner(node.object))[textOf(node.property)];
      case "ArrowFunctionExpression":
      case "FunctionExpression": {
        if (node.body.type !== "BlockStatement") return inner(node.body);
        statements.unshift(...node.body.body);
        return inner(node.body.body.find((statement) => statement.type === "ReturnStatement")?.argument);
      }
      case "Identifier":
        return valueOfName(node.name, depth + 1);
      case "TSAsExpression":
      case "TSSatisfiesExpression":
        return inner(node.expression);
      case "SpreadElement":
        return inner(node.argument);
      case "ArrayExpression":
        return node.elements.flatMap(inner);
      case "ObjectExpression":
        return Object.assign({}, ...node.properties.map((property) => asObject(inner(property))));
      case "Property":
        return {
          [String(node.key.type === "Identifier" && !node.computed ? node.key.name : inner(node.key))]: inner(
            node.value,
          ),
        };
      case "NewExpression":
      case "CallExpression":
        return resultOf(textOf(node.callee), node.arguments.map(inner));
      default:
        return undefined;
    }
  }

  function resultOf(callee: string, values: unknown[]): unknown {
    const [first] = values;
    if (callee === "require") return imported(String(first));
    if (callee === "process.cwd") return folder;
    if (callee === "mergeConfig") return values.reduce(merged, undefined);
    if (/\b(?:resolve|join|dirname|URL)$/.test(callee)) {
      if (!values.every(isString)) return undefined;
      if (callee === "URL") return join(folder, String(first));
      return callee.endsWith("dirname") ? dirname(String(first)) : join(...values);
    }
    // Any other call is taken for a wrapper such as `defineConfig` or `fileURLToPath`.
    return first;
  }

  return valueOf(body.map((statement) => exportedNode(statement, text)).findLast(Boolean), 0);
}
