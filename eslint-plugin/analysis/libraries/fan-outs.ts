// Other people's ways to start a task for each item.

/** Packages whose `map` takes the collection as an argument. */
export const COLLECTION_PACKAGES = /^(lodash|underscore|ramda|remeda|es-toolkit)/;
