// Queries that go through one connection run in turn, however many are started, and leave the pool alone.
import { asObject } from "../../project/json-file.js";
import { owningPackage } from "../../project/packages.js";
import type { Producer } from "../fan-out/fan-out.js";
import { isNamedAsConnectionType, isNamedAsTransactionHandle } from "../guesses/work.js";
import { entryBehind, hasTrait } from "../packages/known-calls.js";
import { entryOf } from "../packages/look-up.js";
import { annotationOf, typeName } from "../syntax/annotations.js";
import { definitionOf } from "../syntax/definitions.js";
import { callTaking, unwrap } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { asParameter, initializerOf, isDeclaredIn, variablesIn, type Variable } from "../syntax/variables.js";

export function sharesOneConnection(producers: Producer[], source: Source): boolean {
  const usesOuterHandle = (producer: Producer): boolean => {
    const task = definitionOf(producer.kind === "push" ? producer.value : producer.callback, source);
    return [...variablesIn(task, source)].some(
      (each) => !isDeclaredIn(each, task) && (isConnection(each, source) || isTypedAsConnection(each, source)),
    );
  };
  return producers.every(usesOuterHandle) || hasOnlySynchronousDriver(source);
}

/** `trx` in `db.transaction((trx) => …)`, or `client` in `const client = await pool.connect()`. */
export function isConnection(variable: Variable, source: Source): boolean {
  const callback = asParameter(variable)?.fn;
  const value = initializerOf(variable);
  const giver = callback ? callTaking(callback) : value?.type === "AwaitExpression" && unwrap(value.argument);
  const isHeld = !!giver && giver.type === "CallExpression" && hasTrait(giver.callee, "holdsConnection", source);
  return isHeld || isNamedAsTransactionHandle(variable.name);
}

function isTypedAsConnection({ identifiers: [name] }: Variable, source: Source): boolean {
  const type = name && source.isTypeScript ? annotationOf(name, source) : undefined;
  return !!type && isNamedAsConnectionType(typeName(type) ?? "") && entryBehind(name!, source)?.resource === "query";
}

/** A query builder or an ORM hides its driver from the code, but not from the manifest. */
function hasOnlySynchronousDriver(source: Source): boolean {
  const names = Object.keys(asObject(owningPackage(source.path)?.manifest.dependencies));
  const entries = names.flatMap((module) => entryOf({ module }) ?? []);
  const drivers = entries.filter((entry) => (entry.resource === "query" || entry.listsRows) && !entry.needsDriver);
  return drivers.length > 0 && drivers.every(({ synchronous }) => synchronous?.includes("*"));
}
