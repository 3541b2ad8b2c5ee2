import type { PlanResult, SavedTree } from "../../planner/model/result.ts";
import { runScene } from "../../planner/run/run_scene.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import type { TreeAnswer, TreeJob } from "./trees.ts";
import { formatCount } from "../../experiments/statistics/format.ts";

const thread = globalThis as unknown as {
  onmessage(event: MessageEvent<TreeJob>): void;
  postMessage(answer: TreeAnswer, transfer: ArrayBuffer[]): void;
};

/** A tree's oldest nodes, with the few digits that a picture needs. */
function trimmed(tree: SavedTree, mostNodes: number): SavedTree {
  const round = (values: number[]): number[] => values.map((value) => Number(value.toPrecision(6)));
  return {
    root: tree.root,
    parents: tree.parents.slice(0, mostNodes).map((parent) => parent < mostNodes ? parent : -1),
    nodes: tree.nodes.slice(0, mostNodes).map((poses) => poses.map(round)),
    coordinates: tree.coordinates?.slice(0, mostNodes).map(round),
  };
}

function describe({ iterations, nodes }: PlanResult, { original }: TreeJob): string {
  if (iterations === original.iterations && nodes === original.nodes) {
    return `The run was repeated exactly, and these are its trees: ${formatCount(nodes)} nodes.`;
  }
  const lead = iterations < original.iterations
    ? `These are the trees after ${formatCount(iterations)} of the run's ${
      formatCount(original.iterations)
    } iterations.`
    : `The repeat grew ${formatCount(nodes)} nodes where the run grew ${formatCount(original.nodes)}.`;
  return `${lead} For whole trees, add --trees --out FILE to the command above and open FILE with view.`;
}

function regrow(job: TreeJob): Uint8Array<ArrayBuffer> {
  const result = runScene(compileScene(job.problem), job.settings, { keepTrees: true });
  const trees = result.trees!.map((tree) => trimmed(tree, job.mostNodes));
  return new TextEncoder().encode(JSON.stringify({ trees, note: describe(result, job) }));
}

thread.onmessage = ({ data }) => {
  try {
    const json = regrow(data);
    thread.postMessage({ json }, [json.buffer]);
  } catch (error) {
    thread.postMessage({ error: (error as Error).message }, []);
  }
};
