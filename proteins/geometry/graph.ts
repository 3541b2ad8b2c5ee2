/** Each node's neighbours. */
export type Graph = number[][];

export function emptyGraph(size: number): Graph {
  return Array.from({ length: size }, () => []);
}

export function connect(graph: Graph, a: number, b: number): void {
  if (a === b || graph[a].includes(b)) return;
  graph[a].push(b);
  graph[b].push(a);
}

/** The nodes that steps along admitted edges reach from `root`, nearest first. */
export function reachable(
  graph: Graph,
  root: number,
  admits: (from: number, to: number) => boolean,
): number[] {
  const reached = new Set([root]);
  for (const from of reached) for (const to of graph[from]) if (admits(from, to)) reached.add(to);
  return [...reached];
}

/** The connected parts of the graph that these nodes leave. */
export function components(graph: Graph, nodes: Iterable<number>): number[][] {
  const left = new Set(nodes), parts: number[][] = [];
  for (const root of left) {
    parts.push(reachable(graph, root, (_, to) => left.has(to)));
    for (const node of parts.at(-1)!) left.delete(node);
  }
  return parts;
}
