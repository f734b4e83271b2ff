// Calls that are gathered by tick would become many small requests under a limit.
import { BATCHERS, type Batcher } from "../../guesses/hazards.js";
import { annotationOf, definitionOfType, typeName } from "../../syntax/annotations.js";
import { definitionOf } from "../../syntax/definitions.js";
import { alternativesOf, asMethodCall, lastName, rootOf, unwrap, type Node } from "../../syntax/expressions.js";
import { importOf } from "../../syntax/imports.js";
import { following, type Source } from "../../syntax/source.js";
import { returnedBy } from "../../syntax/traversal.js";
import { isFunction, ownerOf } from "../../syntax/tree.js";
import { valuesOf, variableOf } from "../../syntax/variables.js";
import { defined, nodeOf, type NodeAddress } from "../../summaries/meaning.js";

import { fileImportedBy, linkFile, mentions, summaryIn } from "../../summaries/other-files.js";
import { packageBehind, summarised } from "../../summaries/summarise.js";
import { withinDepth, mayReadOn } from "../call-depth.js";
import type { Arguments } from "../locations/binding.js";
import { assignmentsTo } from "../locations/assignments.js";
import { pointsTo } from "../locations/points-to.js";
import { withoutBind } from "./callbacks.js";
import type { EffectSummary } from "./effect.js";
import type { Recording } from "./recording.js";

export function recordBatching(callee: Node, at: Node, recording: Recording): void {
  const batcher = batcherCalledBy(callee, recording.source);
  // A DataLoader takes one key, unlike the many other things that are called loaders.
  const takesMore = batcher?.reason === "batched" && at.type === "CallExpression" && at.arguments.length !== 1;
  if (batcher && !takesMore) recording.flag(batcher.reason, at);
}

/** `read(client, key)`, where `read` calls a method of its parameter. */
export function recordBatchingOfArguments(
  { owner, effects }: EffectSummary,
  { values }: Arguments,
  recording: Recording,
): void {
  for (const { kind, location, at } of effects) {
    const value = kind === "call" && location.root.given?.owner === owner && values[location.root.given.slot];
    if (!value || !("node" in value) || value.path.length > 0 || location.path.length > 1) continue;
    const [method] = location.path;
    const batcher = method
      ? batcherOf(value.node, String(method), recording.source)
      : batcherCalledBy(value.node, recording.source);
    if (batcher) recording.hazards[batcher.reason] ??= at;
  }
}

function batcherCalledBy(callee: Node, source: Source): Batcher | undefined {
  const node = unwrap(withoutBind(definitionOf(callee, source)));
  if (node.type === "MemberExpression") return batcherOf(node.object, lastName(node), source);
  const variable = variableOf(node, source);
  if (!variable) return undefined;
  // `const { load } = loader`, here or in the file that exports it.
  const [assigned] = assignmentsTo(variable, source);
  const method = assigned?.path.at(-1);
  if (assigned && typeof method === "string") {
    const holders = assigned.path.slice(0, -1).filter((key) => typeof key === "string");
    const isDirect = "node" in assigned && holders.length === 0;
    return isDirect ? batcherOf(assigned.node, method, source) : batcherNamed(holders, method);
  }
  const name = assigned || !mayReadOn(source) ? undefined : exportedName(node, source);
  return name && summaryIn(name, batcherAt, undefined, source);
}

/** Where another file declares what this one imports, if it mentions a loader. */
function exportedName(node: Node, source: Source): NodeAddress | undefined {
  const { module, name } = importOf(node, source) ?? {};
  const file = module && name && fileImportedBy(module, source);
  if (!file || !mentions(file, "load", source)) return undefined;
  const [meaning] = linkFile(file, `declares ${name}`, source, (its) => {
    const statements = its.code.ast.body.flatMap((each) => ("declaration" in each ? (each.declaration ?? []) : each));
    const variable = statements
      .flatMap((each) => its.code.getDeclaredVariables(each))
      .find((each) => each.name === name);
    return variable ? defined(variable.identifiers[0]!, its) : [];
  });
  return meaning?.kind === "definition" ? meaning : undefined;
}

function batcherAt(address: NodeAddress, source: Source): Batcher | undefined {
  const name = nodeOf(address, source);
  return name && batcherCalledBy(name, source);
}

function batcherOf(receiver: Node, method: string, source: Source): Batcher | undefined {
  const made = definitionOf(receiver, source);
  // Commands come in groups, as in `client.json.get`.
  const group = unwrap(receiver);
  const client =
    clientOf(receiver, source) ?? (group.type === "MemberExpression" ? clientOf(group.object, source) : undefined);
  // What one call makes for itself has no other call's requests to gather.
  const holder = definitionOf(rootOf(receiver), source);
  const isOwn = holder.type === "NewExpression" || (!!client && isMadeByPackage(holder, source));
  if (isOwn && isFunction(ownerOf(holder)) && ownerOf(holder) === ownerOf(receiver)) return undefined;
  if (client) return client.methods.test(method) ? client : undefined;
  if (!BATCHERS.some(({ knownMethods, methods }) => (knownMethods ?? methods).test(method))) return undefined;
  const annotation = source.isTypeScript ? annotationOf(receiver, source) : undefined;
  const keys = pointsTo(receiver, source).flatMap(({ path }) => path.filter((key) => typeof key === "string"));
  const maker = made.type === "AwaitExpression" ? made.argument : made;
  const names = [...namesIn(receiver), ...namesIn("callee" in maker ? maker.callee : maker), ...keys.slice(-2)];
  return batcherNamed([...names, (annotation && typeName(annotation)) ?? ""], method);
}

function batcherNamed(names: string[], method: string): Batcher | undefined {
  return BATCHERS.find(
    ({ knownMethods, methods, receivers }) =>
      (knownMethods ?? methods).test(method) && (!receivers || names.some((name) => receivers.test(name))),
  );
}

/** The names in `context.loaders[kind]`. */
function namesIn(wrapped: Node): string[] {
  const names: string[] = [];
  let node = unwrap(wrapped);
  for (; node.type === "MemberExpression"; node = unwrap(node.object)) names.push(lastName(node));
  return [...names, lastName(node)];
}

function isMadeByPackage(value: Node, source: Source): boolean {
  let node = unwrap(value.type === "AwaitExpression" ? value.argument : value);
  while (isSameClient(node)) node = unwrap(asMethodCall(node)!.receiver);
  return "callee" in node && !!packageCalled(node.callee, source);
}

function packageCalled(callee: Node, source: Source): string | undefined {
  if (mayReadOn(source)) return packageBehind(callee, source)?.module;
  return importOf(callee, source)?.module.match(/^[^.].*/)?.[0];
}

function isSameClient(node: Node): boolean {
  return /^(on|connect|duplicate)$/.test(asMethodCall(node)?.method ?? "");
}

const clients = summarised<Batcher | undefined>(undefined, (definition, source) =>
  isFunction(definition) ? firstClient(returnedBy(definition, source), source) : clientMadeBy(definition, source),
);

/** The library whose client an expression is seen to be, or to return. */
const clientOf: (node: Node, source: Source) => Batcher | undefined = following(
  (): Batcher | undefined => undefined,
  (node: Node, source) => {
    const variable = variableOf(node, source);
    const annotation = source.isTypeScript ? annotationOf(node, source) : undefined;
    return (
      withinDepth(clients, node, source).find(Boolean) ??
      (variable && firstClient(valuesOf(variable, source).slice(0, 4), source)) ??
      (annotation && clientOfType(annotation, source))
    );
  },
);

function firstClient(values: Node[], source: Source): Batcher | undefined {
  return values.map((value) => clientOf(value, source)).find(Boolean);
}

function clientMadeBy(node: Node, source: Source): Batcher | undefined {
  if (node.type === "AwaitExpression") return clientOf(node.argument, source);
  if (node.type === "AssignmentExpression") return clientOf(node.right, source);
  if (node.type !== "CallExpression" && node.type !== "NewExpression")
    return firstClient(alternativesOf(node) ?? [], source);
  if (isSameClient(node)) return clientOf(asMethodCall(node)!.receiver, source);
  const module = packageCalled(node.callee, source);
  if (module) return batcherFrom(module);
  return node.type === "CallExpression" ? withinDepth(clients, node.callee, source).find(Boolean) : undefined;
}

function clientOfType(type: Node, source: Source): Batcher | undefined {
  if (type.type === "TSUnionType") return type.types.map((each) => clientOfType(each, source)).find(Boolean);
  if (type.type !== "TSTypeReference") return undefined;
  const name = type.typeName.type === "TSQualifiedName" ? type.typeName.left : type.typeName;
  const declaration = name.type === "Identifier" ? definitionOfType(name, source)?.node.parent : undefined;
  const isClient = declaration?.type === "ImportDeclaration" && !/Options$|Config$/.test(typeName(type) ?? "");
  return isClient ? batcherFrom(declaration.source.value) : undefined;
}

function batcherFrom(module: string): Batcher | undefined {
  return BATCHERS.find(({ packages }) => packages?.test(module));
}
