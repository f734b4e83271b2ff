// What a call's name suggests of how it runs its callback.

/** Calls that run their callback once for each item, such as `_.forIn` and `root.walkRules`. */
export function soundsLikeVisitor(name: string): boolean {
  return /^(each|walk|traverse|visit|iterate|for(Each|In|Own))([A-Z]|$)/.test(name);
}
