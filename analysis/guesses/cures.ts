// What a name suggests about the trouble that a limit would leave.

/** Methods that finish with a response, a stream, a handle or a process, or wait for its end. */
export const isNamedAsFinishing = (name: string): boolean =>
  /^(json|text|arrayBuffer|blob|bytes|formData|cancel|dump|close|destroy|end|release|kill|on|once)$/.test(name);

export const isNamedAsRetry = (name: string): boolean => /^(p|with)?retry$/i.test(name);
export const isNamedAsTransaction = (name: string): boolean => /^\$?transaction$/.test(name);
export const isNamedAsHeldConnection = (path: string): boolean => /\b(tr?x|transaction)$/.test(path);
export const isNamedAsRefusal = (name: string): boolean => /too_?many_?requests|RateLimitError$/i.test(name);

/** Queries of one row, which have a form that takes many. */
export const isNamedAsRowQuery = (name: string): boolean =>
  /^(find(One|First|Unique|ById|ByPk)\w*|first|where|(create|insert|update|delete)(One|Many)?|del|destroy)$/.test(name);

export const isNamedAsHttpMethod = (name: string): boolean => /^(get|head|post|put|patch|delete)$/.test(name);
export const isNamedAsRoute = (name: string): boolean => /^(get|post|put|patch|delete|all)$/i.test(name);
export const isNamedAsLoader = (name: string): boolean => /^(load|loader|action)$/.test(name);
export const isNamedAsProcedure = (name: string): boolean => /procedure$/i.test(name);

/** Exports that a framework calls for each request, and functions that are given such a handler. */
export const isNamedAsHandler = (name: string): boolean =>
  /^(GET|POST|PUT|PATCH|DELETE|getServerSideProps|(defineE|e)ventHandler|createServer)$/.test(name);

/** The decorators of NestJS, and the roots of a GraphQL schema. */
export const isNamedAsRouteDecorator = (name: string): boolean =>
  /^(Get|Post|Put|Patch|Delete|All|Query|Mutation)$/.test(name);

export const areNamedAsHandlerParameters = (names: string[]): boolean =>
  /^(_?req(uest)?,_?(res|response|reply|h)(,_?next)?|ctx,next)$/.test(names.join());
