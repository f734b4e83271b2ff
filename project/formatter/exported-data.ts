// What a JavaScript or TypeScript config exports, as far as its text shows. Nothing in it is run.
import type { TSESTree } from "@typescript-eslint/utils";
import { asObject } from "../json-file.js";
import { parse } from "../parse/parse.js";

type Node = TSESTree.Node;

const MAX_DEPTH = 20;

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

  function valueOfName(name: string, depth: number): unknown {
    const isNamed = (node: Node) => node.type === "Identifier" && node.name === name;
    for (const statement of body) {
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
      case "CallExpression": {
        // Any other call is taken for a wrapper such as `defineConfig`.
        const first = inner(node.arguments[0]);
        return text.slice(...node.callee.range) === "require" ? imported(String(first)) : first;
      }
      default:
        return undefined;
    }
  }

  return valueOf(body.map((statement) => exportedNode(statement, text)).findLast(Boolean), 0);
}
