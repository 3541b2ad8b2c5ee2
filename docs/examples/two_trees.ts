/** A planner as a module: trees from the start and the goal, each reaching for the other's newest node. */
import type { PlannerAnswer, PlannerTask, Pose } from "../../mod.ts";

interface Node {
  poses: Pose[];
  parent?: Node;
}

const toRoot = (node?: Node): Pose[][] => node ? [node.poses, ...toRoot(node.parent)] : [];

export default function plan(task: PlannerTask): PlannerAnswer {
  const { start, goal, starts = [start], goals = [goal], sample, distance, interpolate, edgeFree, signal } =
    task;
  const step = Number(task.parameters.step ?? 5);

  /** Adds a node at most one step toward the target, if the way there is free. */
  function extend(tree: Node[], target: Pose[]): Node | undefined {
    const gaps = tree.map((node) => distance(node.poses, target));
    const least = gaps.reduce((a, b) => Math.min(a, b)), parent = tree[gaps.indexOf(least)];
    const poses = least <= step ? target : interpolate(parent.poses, target, step / least);
    if (edgeFree(parent.poses, poses)) return tree[tree.push({ poses, parent }) - 1];
  }

  const trees: Node[][] = [starts, goals].map((roots) => roots.map((poses) => ({ poses })));
  for (let turn = 0; !signal.aborted; turn = 1 - turn) {
    const grown = extend(trees[turn], sample());
    let met = grown && extend(trees[1 - turn], grown.poses);
    while (met && met.poses !== grown!.poses) met = extend(trees[1 - turn], grown!.poses);
    if (!met) continue;
    const path = [...toRoot(grown).reverse(), ...toRoot(met.parent)];
    return {
      path: turn === 0 ? path : path.reverse(),
      metrics: { nodes: trees[0].length + trees[1].length },
    };
  }
  return { path: null };
}
