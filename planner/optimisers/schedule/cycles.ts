/**
 * The strongly connected components of a graph, each after all that it leads to: Gabow's path-based search,
 * without recursion.
 */
export function componentsInOrder(leadsTo: number[][]): number[][] {
  const UNSEEN = -1, DONE = -2;
  const places = new Int32Array(leadsTo.length).fill(UNSEEN), followed = new Int32Array(leadsTo.length);
  const components: number[][] = [], open: number[] = [], roots: number[] = [], walk: number[] = [];
  const enter = (node: number): void => {
    roots.push(places[node] = open.push(node) - 1);
    walk.push(node);
  };
  for (let first = 0; first < leadsTo.length; first++) {
    if (places[first] === UNSEEN) enter(first);
    while (walk.length > 0) {
      const node = walk[walk.length - 1];
      if (followed[node] < leadsTo[node].length) {
        const next = leadsTo[node][followed[node]++];
        if (places[next] === UNSEEN) enter(next);
        else while (places[next] !== DONE && roots[roots.length - 1] > places[next]) roots.pop();
        continue;
      }
      walk.pop();
      if (roots[roots.length - 1] !== places[node]) continue;
      const component = open.splice(roots.pop()!);
      for (const member of component) places[member] = DONE;
      components.push(component);
    }
  }
  return components;
}
