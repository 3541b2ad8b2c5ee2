// deno task bench racing [ALGORITHM] [SEEDS]: racing against the exhaustive grid, on cradle-25-coarse.
import type { Axis } from "../experiments/campaigns/grids.ts";
import { makeCell, problemHash } from "../experiments/campaigns/ids.ts";
import { followLane, type Lane } from "../experiments/campaigns/tuning.ts";
import { loadProblem } from "../problems/load.ts";
import type { Cell, Run } from "../experiments/records.ts";
import {
  formatEstimate,
  formatNumber,
  labelCells,
  medianRatio,
  Sample,
} from "../experiments/statistics/mod.ts";
import { runScene, warmUp } from "../planner/run/run_scene.ts";
import { compileScene } from "../planner/bodies/rigid/compile_scene.ts";
import type { Scene } from "../planner/bodies/rigid/scene.ts";
import { parseSetting } from "../planner/run/settings.ts";
import { markdownTable } from "./markdown.ts";

const STAGES: Axis[] = [
  ["delta", [10, 15, 20, 25, 30, 35, 40, 45, 50]],
  ["moveProbability", [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]],
];
const FINAL_SEEDS = 100;

interface Tuned {
  tuning: Run[];
  picked: Cell;
  finals: Run[];
}

export default async function ([name = "harf-c", seeds = "50"]: string[]): Promise<void> {
  const problem = await loadProblem("cradle-25-coarse");
  const scene = compileScene(problem);
  const cell = makeCell(problemHash(problem), { algorithm: parseSetting("algorithm", name) });
  warmUp(scene, cell.settings);
  const [grid, race] = [false, true].map((racing) =>
    tune(scene, { cell, seeds: FINAL_SEEDS, tuning: { stages: STAGES, seeds: Number(seeds), racing } })
  );
  // Taking turns spreads any drift in the machine's speed over both.
  for (let seed = 1; seed <= FINAL_SEEDS; seed++) {
    for (const { picked, finals } of [grid, race]) finals.push(runTask(scene, picked, seed));
  }
  const final = ({ picked, finals }: Tuned): Sample => new Sample(picked, () => finals);
  const cpu = ({ tuning }: Tuned): number => tuning.reduce((sum, run) => sum + run.seconds, 0);
  const row = (method: string, tuned: Tuned): unknown[] => [
    method,
    labelCells([tuned.picked]),
    tuned.tuning.length,
    formatNumber(cpu(tuned)),
    formatNumber(cpu(tuned) / cpu(grid), 2),
    formatEstimate(final(tuned).summary.medianSeconds),
    tuned === grid ? 1 : formatEstimate(medianRatio(final(tuned).times, final(grid).times)),
  ];
  console.log(markdownTable(
    [
      "method",
      "picked",
      "runs",
      "CPU s",
      "CPU over the grid's",
      `median s, ${FINAL_SEEDS} fresh seeds`,
      "over the grid's",
    ],
    [row("exhaustive", grid), row("racing", race)],
  ));
}

/** Runs what the schedule asks for, on this thread, until it has picked the settings of the final. */
function tune(scene: Scene, lane: Lane): Tuned {
  const stored = new Map<string, Run[]>();
  while (true) {
    const { blocks, later } = followLane(lane, (id) => stored.get(id) ?? []);
    for (const { cell, stage, firstSeed, seeds } of blocks) {
      if (stage === "final") continue;
      const runs = stored.get(cell.id) ?? [];
      while (runs.length < seeds) runs.push(runTask(scene, cell, firstSeed + runs.length));
      stored.set(cell.id, runs);
    }
    if (later.length === 0) {
      return { tuning: [...stored.values()].flat(), picked: blocks.at(-1)!.cell, finals: [] };
    }
  }
}

function runTask(scene: Scene, cell: Cell, seed: number): Run {
  return {
    ...runScene(scene, { ...cell.settings, seed }),
    cellId: cell.id,
    seed,
    worker: "bench",
    cpu: "local",
  };
}
