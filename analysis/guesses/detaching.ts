// Other people's calls that take a function away from its file.

/** Calls that run their function argument elsewhere, or hoist it above the imports: it can use no import. */
export const DETACHING_METHODS =
  /^(evaluate(Handle|All|OnNewDocument)?|\$\$?eval|addInitScript|waitForFunction|execute(Async)?Script)$/;
export const DETACHING_PATHS = /^(browser\.execute(Async)?|(jest|vi)\.(mock|hoisted)|cy\.origin)$/;
