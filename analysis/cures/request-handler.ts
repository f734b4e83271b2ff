// A server runs a handler many times at once, and a limit holds for one of those calls alone.
import {
  areNamedAsHandlerParameters,
  isNamedAsHandler,
  isNamedAsLoader,
  isNamedAsProcedure,
  isNamedAsRoute,
  isNamedAsRouteDecorator,
  isNamedAsTransaction,
} from "../guesses/cures.js";
import { namesOnTheWayTo } from "../summaries/stand-ins.js";
import { usesOfFunction, variableHolding } from "../syntax/definitions.js";
import { callTaking, keyName, lastName, stringValue, type Node } from "../syntax/expressions.js";
import { following, type Source } from "../syntax/source.js";
import { isFunction, ownerOf, type FunctionNode } from "../syntax/tree.js";

/** Whether code runs for each request to a server, as far as its own file shows. */
export const runsForEachRequest: (code: Node, source: Source) => boolean = following(
  (): boolean => false,
  (code: Node, source) => {
    const call = callTaking(code);
    if (call && registersHandler(call)) return true;
    // A transaction's queries share one connection.
    if (call && isNamedAsTransaction(lastName(call.callee))) return false;
    const fn = ownerOf(code);
    if (!isFunction(fn)) return false;
    const callers = [fn, ...usesOfFunction(fn, source).references];
    return isHandler(fn, source) || callers.some((caller) => runsForEachRequest(caller, source));
  },
);

function isHandler(fn: FunctionNode, source: Source): boolean {
  const decorators = (fn.parent.type === "MethodDefinition" && fn.parent.decorators) || [];
  const name = variableHolding(fn, source)?.name ?? "";
  const [first] = fn.params;
  const takesRequest = first?.type === "ObjectPattern" && first.properties.some((each) => keyName(each) === "request");
  const group = fn.parent.type === "Property" ? keyName(fn.parent.parent.parent) : undefined;
  return (
    (takesRequest && isNamedAsLoader(name)) ||
    isNamedAsRouteDecorator(group ?? "") ||
    areNamedAsHandlerParameters(fn.params.map(lastName)) ||
    isNamedAsHandler(name) ||
    decorators.some(({ expression }) => isNamedAsRouteDecorator(namesOnTheWayTo(expression).at(-1)!))
  );
}

/** `app.get("/path", handler)`, `publicProcedure.query(handler)` or `defineEventHandler(handler)`. */
function registersHandler({ callee, arguments: [first] }: { callee: Node; arguments: Node[] }): boolean {
  const names = namesOnTheWayTo(callee);
  const hasPath = stringValue(first)?.startsWith("/") ?? false;
  return (hasPath && isNamedAsRoute(names.at(-1)!)) || isNamedAsHandler(names.at(-1)!) || isNamedAsProcedure(names[0]!);
}
