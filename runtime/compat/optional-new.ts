export interface OptionalNew<Options, Instance> {
  (options?: Options): Instance;
  new (options?: Options): Instance;
}

/** A function that stands for `Class` with or without `new`, and tells it which. It can be extended. */
export function withOptionalNew<Options, Instance>(
  Class: new (options?: Options, calledWithoutNew?: boolean) => Instance,
): OptionalNew<Options, Instance> {
  function create(options?: Options): Instance {
    const target: unknown = new.target;
    if (!target || target === create) return new Class(options, !target);
    return Reflect.construct(Class, [options], target as typeof Class);
  }
  create.prototype = Class.prototype;
  return create as OptionalNew<Options, Instance>;
}
