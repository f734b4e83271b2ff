interface Visit<Vertex> {
  vertex: Vertex;
  index: number;
  lowest: number;
  next: Iterator<Vertex>;
}

/**
 * Gives the function that finds a vertex's strongly connected component: the vertices that it leads to and is led to
 * by. This is Tarjan's algorithm, run on demand, with a stack of its own because chains of calls can be very long.
 */
export function componentFinder<Vertex>(successorsOf: (vertex: Vertex) => Vertex[]): ComponentFinder<Vertex> {
  const components = new Map<Vertex, Set<Vertex>>();

  function explore(root: Vertex): void {
    const indexes = new Map<Vertex, number>();
    const open: Vertex[] = [];
    const path: Visit<Vertex>[] = [];
    const enter = (vertex: Vertex): void => {
      const index = open.push(vertex) - 1;
      indexes.set(vertex, index);
      path.push({ vertex, index, lowest: index, next: successorsOf(vertex).values() });
    };
    enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const { done, value } = visit.next.next();
      if (!done) {
        if (components.has(value)) continue;
        if (indexes.has(value)) visit.lowest = Math.min(visit.lowest, indexes.get(value)!);
        else enter(value);
        continue;
      }
      path.pop();
      const caller = path.at(-1);
      if (caller) caller.lowest = Math.min(caller.lowest, visit.lowest);
      if (visit.lowest < visit.index) continue;
      const component = new Set(open.splice(visit.index));
      for (const member of component) components.set(member, component);
    }
  }

  return (vertex) => {
    if (!components.has(vertex)) explore(vertex);
    return components.get(vertex)!;
  };
}

export type ComponentFinder<Vertex> = (vertex: Vertex) => Set<Vertex>;
