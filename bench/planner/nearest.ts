import { loadProblem } from "../../problems/load.ts";
import { formatNumber } from "../../experiments/statistics/mod.ts";
import { Arena } from "../../planner/kernels/arena.ts";
import type { NearestIndex } from "../../planner/nearest/index.ts";
import { LinearIndex } from "../../planner/nearest/linear_index.ts";
import { Neighbors } from "../../planner/nearest/neighbors.ts";
import { Random } from "../../planner/sampling/random.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { completeSettings } from "../../planner/run/settings.ts";
import { PoseSpace } from "../../planner/bodies/rigid/pose_space.ts";
import { tableHeader, tableRow } from "../markdown.ts";

const NODES = 100_000;

/** Uniform nodes are the worst case: a real tree's are clustered, which lets the index prune more. */
export async function timeNearest(): Promise<void> {
  console.log(tableHeader(["space"], ["nodes", "index, µs a query", "plain Float64 scan, µs", "ratio"]));
  for (const name of ["offices", "discs-small", "cradle-25-coarse"]) {
    using arena = Arena.borrow();
    const scene = compileScene(await loadProblem(name)),
      space = new PoseSpace(arena, scene, completeSettings());
    const random = new Random(1), indexes = [space.createIndex(), new LinearIndex(space)];
    for (let i = 0; i < NODES; i++) {
      const config = arena.allocate(space.size);
      space.sample(random, config);
      for (const index of indexes) index.add(config);
    }
    const query = arena.allocate(space.size), found = new Neighbors(1);
    const microseconds = (index: NearestIndex): number => {
      const start = performance.now();
      let queries = 0;
      for (; performance.now() - start < 1000; queries++) {
        space.sample(random, query);
        index.search(query, found);
      }
      return 1000 * (performance.now() - start) / queries;
    };
    const [indexed, plain] = indexes.map(microseconds);
    const figures = [indexed, plain, plain / indexed].map((value) => formatNumber(value));
    console.log(tableRow([`${space.robots} in ${scene.space}`, NODES, ...figures]));
  }
}
