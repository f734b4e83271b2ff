// Specialises the runtime for a caller that never gives certain values: they become `undefined`, what follows from
// that is worked out, and what is then unused goes. It knows the syntax that the runtime uses, and the behaviour
// tests run on the result.
import ts from "typescript";
import { declaredNames, isReference, nameOf, referencesIn } from "./needed-statements.js";
import { applyEdits, parse, walk, type TextEdit } from "./text-edits.js";

const { SyntaxKind } = ts;
const isAbsent = (node: ts.Node | undefined): boolean => node?.getText() === "undefined";
const isTrue = (node: ts.Node): boolean => node.kind === SyntaxKind.TrueKeyword;

function simplerBinary({ left, operatorToken: { kind }, right }: ts.BinaryExpression): ts.Node | undefined {
  if (kind === SyntaxKind.AmpersandAmpersandToken) {
    if (isAbsent(left) || isTrue(right)) return left;
    return isTrue(left) ? right : undefined;
  }
  if (kind === SyntaxKind.BarBarToken || kind === SyntaxKind.QuestionQuestionToken) {
    if (isAbsent(left)) return right;
    return isTrue(left) ? left : undefined;
  }
  return kind === SyntaxKind.EqualsToken && isAbsent(left) ? left : undefined;
}

/** The text that `node` comes to, if one step makes it simpler. */
function simpler(node: ts.Node): string | undefined {
  if (ts.isBinaryExpression(node)) return simplerBinary(node)?.getText();
  if (ts.isPrefixUnaryExpression(node) && isAbsent(node.operand)) return "true";
  if (ts.isConditionalExpression(node) && isAbsent(node.condition)) return node.whenFalse.getText();
  if ((ts.isOptionalChain(node) || ts.isCallExpression(node)) && isAbsent(node.expression)) return "undefined";
  if (ts.isIfStatement(node) && isAbsent(node.expression)) return node.elseStatement?.getText() ?? "";
  if (ts.isExpressionStatement(node) && isAbsent(node.expression)) return "";
  if (ts.isParenthesizedExpression(node) && /^\w+$/.test(node.expression.getText())) return node.expression.getText();
  if (ts.isCallExpression(node) && node.arguments.length === 1 && isAbsent(node.arguments[0])) {
    return `${node.expression.getText()}()`;
  }
  return undefined;
}

/** The names that a declaration gives to what is known to be absent. */
function absentNamesIn({ name, initializer }: ts.VariableDeclaration): string[] {
  if (ts.isIdentifier(name)) return isAbsent(initializer) ? [name.text] : [];
  return initializer?.getText() === "{}" ? name.elements.map((element) => element.getText()) : [];
}

/** An entry of a list takes the comma before it along. */
function removal(node: ts.Node, text: string): TextEdit {
  return [text[node.pos - 1] === "," ? node.pos - 1 : node.pos, node.end, ""];
}

function step(text: string, absent: Set<string>, kept: string[]): TextEdit[] {
  const source = parse(text);
  const used = new Set([...kept, ...referencesIn(source).map((name) => name.text)]);
  const edits: TextEdit[] = [];
  const namesAbsent = (node: ts.Node): boolean => absent.has(nameOf(node)?.getText() ?? "");

  function isLeftOut(node: ts.Node): boolean {
    if (ts.isCallSignatureDeclaration(node)) return referencesIn(node).some((name) => absent.has(name.text));
    if (ts.isVariableStatement(node)) {
      const names = node.declarationList.declarations.flatMap(absentNamesIn);
      for (const name of names) absent.add(name);
      if (names.length > 0) return true;
    }
    if (!ts.isStatement(node)) return !ts.isExpression(node) && namesAbsent(node);
    const declared = declaredNames(node).filter((name) => /^\w+$/.test(name));
    return declared.length > 0 && declared.every((name) => absent.has(name) || !used.has(name));
  }

  walk(source, (node) => {
    const replacement = isReference(node) && absent.has(node.text) ? "undefined" : simpler(node);
    if (replacement === "" || isLeftOut(node)) edits.push(removal(node, text));
    else if (replacement !== undefined) edits.push([node.getStart(), node.end, replacement]);
    else return true;
    return false;
  });
  return edits;
}

/** `text` without the variables, parameters, properties and types named in `absent`. It still declares `kept`. */
export function leaveOut(text: string, { absent, kept }: { absent: string[]; kept: string[] }): string {
  const names = new Set(absent);
  for (let edits; (edits = step(text, names, kept)).length > 0;) text = applyEdits(text, edits);
  return text;
}
