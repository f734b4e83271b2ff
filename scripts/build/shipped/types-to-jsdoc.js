// No compiler turns annotations into JSDoc. This does it for the syntax that the runtime uses, and the tests
// type-check the result.
import ts from "typescript";
import { applyEdits, parse, walk } from "./text-edits.js";

const oneLine = (node) =>
  node
    .getText()
    .replace(/\/\*[^]*?\*\/|\/\/.*/g, "")
    .replace(/\s+/g, " ")
    .replace(/\( /g, "(")
    .replace(/,? \)/g, ")");
const commentLines = (comment) =>
  comment
    .slice(3, -2)
    .trim()
    .split(/\n\s*\* ?/)
    .map((line) => line.replace(/^\* /, ""));

function templateTags({ typeParameters = [] }) {
  return typeParameters.map(({ name, constraint, default: fallback }) => {
    const bound = constraint ? `{${oneLine(constraint)}} ` : "";
    return `@template ${bound}${fallback ? `[${name.text}=${oneLine(fallback)}]` : name.text}`;
  });
}

function parameterTag({ name, type, questionToken, initializer }) {
  if (name.text === "this") return `@this {${oneLine(type)}}`;
  const label = ts.isIdentifier(name) ? name.text : "options";
  return `@param {${oneLine(type)}} ${questionToken || initializer ? `[${label}]` : label}`;
}

function signatureTags(node) {
  const isOverload = !node.body;
  return [
    ...templateTags(node),
    ...(isOverload ? ["@overload"] : []),
    ...node.parameters.flatMap((parameter) => (parameter.type ? parameterTag(parameter) : [])),
    ...(node.type && (isOverload || node.type.getText() !== "void") ? [`@returns {${oneLine(node.type)}}`] : []),
  ];
}

/** A type in JSDoc can hold no comment, so those of its members become a list above it. */
function memberNotes({ members = [] }) {
  return members.flatMap(({ name, jsDoc }) => {
    const [first, ...rest] = jsDoc ? commentLines(jsDoc.at(-1).getText()) : [];
    return first ? [`- ${name?.getText() ?? "call"}: ${first}`, ...rest.map((line) => `  ${line}`)] : [];
  });
}

function typedefTags(node, compact) {
  const print = compact ? oneLine : (part) => part.getText().replace(/\s*(\/\*[^]*?\*\/|\/\/.*)/g, "");
  const body = { getText: () => node.getSourceFile().text.slice(node.members.pos - 1, node.end) };
  const parts = node.type ? [node.type] : [...(node.heritageClauses?.[0].types ?? []), body];
  const typedef = `@typedef {${parts.map(print).join(" & ")}} ${node.name.text}`;
  return [...memberNotes(node), ...templateTags(node), ...typedef.split("\n")];
}

/** With `compact`, each JSDoc comment takes one line. */
export function typesToJsdoc(text, { compact }) {
  const edits = [];
  const insert = (position, addition) => edits.push([position, position, addition]);
  const remove = (start, end) => edits.push([start, end, ""]);
  const removeAnnotation = ({ type }) => type && remove(type.pos - 1, type.end);
  const removeTypeList = (list) => list && remove(list.pos - 1, text.indexOf(">", list.end) + 1);

  /** Puts `tags` in the statement's own doc comment. With `erase`, the comment is all that is left of it. */
  function documentStatement(statement, tags, erase = false) {
    if (tags.length === 0) return;
    const existing = statement.jsDoc?.at(-1);
    const start = (existing ?? statement).getStart();
    const newLine = `\n${text.slice(text.lastIndexOf("\n", start) + 1, start)}`;
    const lines = [...(existing ? commentLines(existing.getText()) : []), ...tags];
    const isShort = compact || lines.length === 1;
    const comment = isShort ? `/** ${lines.join(" ")} */` : `${["/**", ...lines].join(`${newLine} * `)}${newLine} */`;
    edits.push(erase ? [start, statement.end, comment] : [start, statement.getStart(), comment + newLine]);
  }

  function cast(node, type) {
    const parenthesised = [node.parent, ts.isAsExpression(node) && node.expression].find(
      (candidate) => candidate && ts.isParenthesizedExpression(candidate),
    );
    insert((parenthesised ?? node).getStart(), `/** @type {${type}} */ ${parenthesised ? "" : "("}`);
    if (!parenthesised) insert(node.end, ")");
  }

  /** JSDoc cannot give a call its type arguments, so what they would have decided becomes `any`. */
  function loosenCall(call) {
    cast(call, "any");
    const parameters = call.arguments.flatMap((argument) => argument.parameters ?? []);
    for (const parameter of parameters) if (!parameter.type) insert(parameter.getStart(), "/** @type {any} */ ");
  }

  function convertFunction(node) {
    const tags = signatureTags(node);
    if (ts.isFunctionDeclaration(node)) documentStatement(node, tags, !node.body);
    else if (tags.length > 0) insert(node.getStart(), `/** ${tags.join(" ")} */ `);
    if (!node.body) return false;
    removeTypeList(node.typeParameters);
    removeAnnotation(node);
  }

  function convertParameter(node) {
    if (node.name.text === "this") remove(node.getStart(), node.parent.parameters[1]?.getStart() ?? node.end);
    else if (node.type) remove(node.name.end, node.type.end);
  }

  walk(parse(text), (node) => {
    if (ts.isTypeNode(node) || ts.isTypeParameterDeclaration(node)) return false;
    if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
      documentStatement(node, typedefTags(node, compact), true);
      return false;
    }
    if (ts.isFunctionLike(node)) return convertFunction(node);
    if (ts.isParameter(node)) convertParameter(node);
    if (ts.isVariableDeclaration(node) && node.type) {
      if (!ts.isCatchClause(node.parent)) documentStatement(node.parent.parent, [`@type {${oneLine(node.type)}}`]);
      remove(node.name.end, node.type.end);
    }
    if (ts.isAsExpression(node) || ts.isNonNullExpression(node)) {
      cast(node, node.type ? oneLine(node.type) : "any");
      remove(node.expression.end, node.end);
    }
    if (ts.isNewExpression(node) && node.typeArguments) {
      cast(node, `${node.expression.getText()}<${node.typeArguments.map(oneLine).join(", ")}>`);
    }
    if (ts.isCallExpression(node) && node.typeArguments) loosenCall(node);
    removeTypeList(node.typeArguments);
  });
  return applyEdits(text, edits);
}
