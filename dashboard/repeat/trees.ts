import type { Problem } from "../../planner/model/problem.ts";
import type { Settings } from "../../planner/model/settings.ts";
import { type Cell, isBuiltIn, type Run } from "../../experiments/records.ts";
import { repeatSettings } from "./command.ts";
import { parseAlgorithm } from "../../planner/planners/mod.ts";

const MOST_SECONDS = 15;
/** Poses in the trees: about 20 MB of JSON in SE(3). */
const MOST_POSES = 400_000;

export interface TreeJob {
  problem: Problem;
  settings: Partial<Settings>;
  mostNodes: number;
  /** The stored run's, to tell whether the trees are the same. */
  original: Pick<Run, "iterations" | "nodes">;
}

export type TreeAnswer = { json: Uint8Array<ArrayBuffer> } | { error: string };

/** Only Harrier's own code is ever run from here, whatever a store holds. `crowd` keeps no trees. */
export function growsTrees(cell: Cell): boolean {
  return isBuiltIn(cell) && Boolean(parseAlgorithm(cell.settings.algorithm).planner.hasVariants);
}

/** A run that is too long or too large is cut short, which gives the trees as they were at that point. */
function treeJob(problem: Problem, cell: Cell, run: Run): TreeJob {
  const mostNodes = Math.floor(MOST_POSES / problem.robots.length);
  const maxIterations = Math.max(
    1,
    Math.floor(run.iterations * Math.min(1, mostNodes / Math.max(1, run.nodes))),
  );
  const limits = { maxIterations, timeLimit: MOST_SECONDS, shorten: 0, shortenAttempts: null };
  const original = { iterations: run.iterations, nodes: run.nodes };
  return { problem, settings: { ...repeatSettings(cell, run), ...limits }, mostNodes, original };
}

/** Repeats a run with its trees kept, on a thread of its own, and gives the JSON of `{trees, note}`. */
export async function regrowTrees(problem: Problem, cell: Cell, run: Run): Promise<TreeAnswer> {
  const thread = new Worker(new URL("./tree_thread.ts", import.meta.url), { type: "module" });
  try {
    return await new Promise<TreeAnswer>((resolve) => {
      thread.onmessage = ({ data }) => resolve(data);
      thread.onerror = (event) => {
        // Left alone, a thread's error would end the coordinator.
        event.preventDefault();
        resolve({ error: event.message });
      };
      thread.postMessage(treeJob(problem, cell, run));
    });
  } finally {
    thread.terminate();
  }
}
