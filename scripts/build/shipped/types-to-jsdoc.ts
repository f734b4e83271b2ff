// No compiler turns annotations into JSDoc. This does it for the syntax that the runtime uses, and the tests
// type-check the result.
import ts from "typescript";
import { applyEdits, onOneLine, parse, walk, type TextEdit } from "./text-edits.js";

type TypeDeclaration = ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

const uncommented = (text: string): string => text.replace(/\s*(\/\*[^]*?\*\/|\/\/.*)/g, "");
const oneLine = (node: ts.Node): string => onOneLine(uncommented(node.getText()));
const docCommentOf = (node: ts.Node): ts.JSDoc | undefined => node.getChildren().findLast(ts.isJSDoc);
const commentLines = (comment: ts.JSDoc | undefined): string[] =>
  comment
    ?.getText()
    .slice(3, -2)
    .trim()
    .split(/\n\s*\* ?/)
    .map((line) => line.replace(/^\* /, "")) ?? [];

function templateTags({ typeParameters }: TypeDeclaration | ts.SignatureDeclaration): string[] {
  return (typeParameters ?? []).map(({ name, constraint, default: fallback }) => {
    const bound = constraint ? `{${oneLine(constraint)}} ` : "";
    return `@template ${bound}${fallback ? `[${name.text}=${oneLine(fallback)}]` : name.text}`;
  });
}

function parameterTags({ name, type, questionToken, initializer, dotDotDotToken }: ts.ParameterDeclaration): string[] {
  if (!type) return [];
  if (name.getText() === "this") return [`@this {${oneLine(type)}}`];
  const label = ts.isIdentifier(name) ? name.text : "options";
  const shown = dotDotDotToken && ts.isArrayTypeNode(type) ? `...${oneLine(type.elementType)}` : oneLine(type);
  return [`@param {${shown}} ${questionToken || initializer ? `[${label}]` : label}`];
}

function signatureTags(node: ts.SignatureDeclaration): string[] {
  return [
    ...templateTags(node),
    ...node.parameters.flatMap(parameterTags),
    ...(node.type && node.type.getText() !== "void" ? [`@returns {${oneLine(node.type)}}`] : []),
  ];
}

/** A type in JSDoc can hold no comment, so those of its members become a list above it. */
function memberNotes(node: TypeDeclaration): string[] {
  return (ts.isInterfaceDeclaration(node) ? node.members : []).flatMap((member) => {
    const [first, ...rest] = commentLines(docCommentOf(member));
    return first ? [`- ${member.name?.getText() ?? "call"}: ${first}`, ...rest.map((line) => `  ${line}`)] : [];
  });
}

function typedefTags(node: TypeDeclaration, compact: boolean): string[] {
  const print = (part: string): string => (compact ? onOneLine(uncommented(part)) : uncommented(part));
  const parts = ts.isTypeAliasDeclaration(node)
    ? [node.type.getText()]
    : [
        ...(node.heritageClauses?.[0]?.types ?? []).map((base) => base.getText()),
        node.getSourceFile().text.slice(node.members.pos - 1, node.end),
      ];
  const typedef = `@typedef {${parts.map(print).join(" & ")}} ${node.name.text}`;
  return [...memberNotes(node), ...templateTags(node), ...typedef.split("\n")];
}

/** With `compact`, each JSDoc comment takes one line. */
export function typesToJsdoc(text: string, { compact }: { compact: boolean }): string {
  const edits: TextEdit[] = [];
  const insert = (position: number, addition: string) => edits.push([position, position, addition]);
  const remove = (start: number, end: number) => edits.push([start, end, ""]);
  const removeAnnotation = ({ type }: ts.SignatureDeclaration) => type && remove(type.pos - 1, type.end);
  const removeTypeList = (list?: ts.NodeArray<ts.Node>) =>
    list && remove(list.pos - 1, text.indexOf(">", list.end) + 1);

  /** Puts `tags` in the statement's own doc comment. With `erase`, the comment is all that is left of it. */
  function documentStatement(statement: ts.Node, tags: string[], erase = false): void {
    if (tags.length === 0) return;
    const existing = docCommentOf(statement);
    const start = (existing ?? statement).getStart();
    const newLine = `\n${text.slice(text.lastIndexOf("\n", start) + 1, start)}`;
    const lines = [...commentLines(existing), ...tags];
    const isShort = compact || lines.length === 1;
    const comment = isShort ? `/** ${lines.join(" ")} */` : `${["/**", ...lines].join(`${newLine} * `)}${newLine} */`;
    edits.push(erase ? [start, statement.end, comment] : [start, statement.getStart(), comment + newLine]);
  }

  function cast(node: ts.Node, type: string): void {
    const parenthesised = [node.parent, ts.isAsExpression(node) ? node.expression : node].find(
      ts.isParenthesizedExpression,
    );
    insert((parenthesised ?? node).getStart(), `/** @type {${type}} */ ${parenthesised ? "" : "("}`);
    if (!parenthesised) insert(node.end, ")");
  }

  /** JSDoc cannot give a call its type arguments, so what they would have decided becomes `any`. */
  function loosenCall(call: ts.CallExpression): void {
    cast(call, "any");
    const parameters = call.arguments.flatMap((argument) => (ts.isArrowFunction(argument) ? argument.parameters : []));
    for (const parameter of parameters) if (!parameter.type) insert(parameter.getStart(), "/** @type {any} */ ");
  }

  function convertFunction(node: ts.SignatureDeclaration): void {
    const tags = signatureTags(node);
    if (ts.isFunctionDeclaration(node)) documentStatement(node, tags);
    else if (tags.length > 0) insert(node.getStart(), `/** ${tags.join(" ")} */ `);
    removeTypeList(node.typeParameters);
    removeAnnotation(node);
  }

  function convertParameter(node: ts.ParameterDeclaration): void {
    if (node.name.getText() === "this") remove(node.getStart(), node.parent.parameters[1]?.getStart() ?? node.end);
    else if (node.type) remove(node.name.end, node.type.end);
  }

  walk(parse(text), (node) => {
    if (ts.isTypeNode(node) || ts.isTypeParameterDeclaration(node)) return false;
    if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
      documentStatement(node, typedefTags(node, compact), true);
      return false;
    }
    if (ts.isFunctionLike(node)) convertFunction(node);
    if (ts.isParameter(node)) convertParameter(node);
    if (ts.isVariableDeclaration(node) && node.type) {
      const tag = `@type {${oneLine(node.type)}}`;
      // A statement's comment only counts at the start of a line, and compact code has several to a line.
      if (compact) insert(node.getStart(), `/** ${tag} */ `);
      else documentStatement(node.parent.parent, [tag]);
      remove(node.name.end, node.type.end);
    }
    if (ts.isAsExpression(node) || ts.isNonNullExpression(node)) {
      cast(node, ts.isAsExpression(node) ? oneLine(node.type) : "any");
      remove(node.expression.end, node.end);
    }
    if (ts.isNewExpression(node) && node.typeArguments) {
      cast(node, `${node.expression.getText()}<${node.typeArguments.map(oneLine).join(", ")}>`);
    }
    if (ts.isCallExpression(node) && node.typeArguments) loosenCall(node);
    if (ts.isCallOrNewExpression(node)) removeTypeList(node.typeArguments);
    return true;
  });
  return applyEdits(text, edits);
}
