// What names suggest of a recursion. Each guess only decides between a budget, a plain number and advice.

/** Calls whose callback starts anew, after its caller has gone on. */
export function soundsLikeListenerOrTimer(name: string): boolean {
  return /^(on|once|(add|prepend)\w*Listener|subscribe|watch|set(Timeout|Interval|Immediate)|nextTick)$/.test(name);
}

/** Calls that run their callback many times at once. */
export function soundsLikeConcurrentMap(name: string): boolean {
  return /(map|each|parallel)(?!.*(series|serial))|^(from|filter|some|every|times)$/i.test(name);
}
