import { makeCell } from "../../experiments/campaigns/ids.ts";
import { loadCampaign } from "../../experiments/campaigns/load.ts";
import type { Campaign, CampaignData, Cell, Run, TaskBlock } from "../../experiments/records.ts";
import { PLANNER_REVISION } from "../../planner/model/result.ts";
import { withTempDir } from "./cli.ts";

/** A run with made-up figures, solved in `seconds`, or unsolved when that is Infinity. */
export function madeRun(cell: Cell, seed: number, seconds: number, extra: Partial<Run> = {}): Run {
  const solved = seconds < Infinity;
  return {
    cellId: cell.id,
    seed,
    solved,
    stop: solved ? "solved" : "time-limit",
    firstPathSeconds: solved ? seconds : null,
    seconds: solved ? seconds : cell.settings.timeLimit ?? 60,
    iterations: 100,
    steered: 25,
    nodes: 30,
    rawLength: solved ? 20 + seconds : null,
    length: solved ? 10 + seconds : null,
    lengthOverTime: solved ? [[seconds, 20 + seconds]] : [],
    worker: "w",
    cpu: "cpu",
    revision: PLANNER_REVISION,
    ...extra,
  };
}

export function dataOf(parts: { models: object[]; cells?: Cell[]; blocks?: TaskBlock[]; runs: Run[] }) {
  const { models, blocks = [], cells = blocks.map((block) => block.cell), runs } = parts;
  const byCell = Map.groupBy(runs, (run) => run.cellId);
  return {
    name: "test",
    models: () => models,
    cells: () => cells,
    blocks: () => blocks,
    runs: (id: string) => byCell.get(id) ?? [],
  } as CampaignData;
}

/** One model's results: each contender's settings and its times, a seed each. */
export function gridOf(contenders: [Cell["settings"], number[]][], name = "m") {
  const blocks = contenders.map(([settings, times]): TaskBlock => (
    { cell: makeCell("hash", settings), stage: "grid", firstSeed: 1, seeds: times.length }
  ));
  const runs = blocks.flatMap(({ cell }, i) =>
    contenders[i][1].map((time, at) => madeRun(cell, at + 1, time))
  );
  return dataOf({ models: [{ name, hash: "hash" }], blocks, runs });
}

export function campaignOf(text: string | Uint8Array, files: Record<string, string> = {}, name = "c.yaml") {
  return withTempDir(async (dir) => {
    for (const [file, content] of Object.entries(files)) await Deno.writeTextFile(`${dir}/${file}`, content);
    await Deno.writeFile(`${dir}/${name}`, typeof text === "string" ? new TextEncoder().encode(text) : text);
    return loadCampaign(`${dir}/${name}`);
  });
}

/** Runs a campaign to its end on made-up times. `pick` may hold back some of the tasks that are due. */
export function simulate(
  campaign: Campaign,
  timeOf: (settings: Cell["settings"], seed: number) => number,
  pick = (due: Run[]) => due,
) {
  const stored = new Map<string, Map<number, Run>>();
  const runsOf = (id: string) => [...stored.get(id)?.values() ?? []];
  while (true) {
    const { blocks, complete } = campaign.schedule(runsOf);
    const due = blocks.flatMap(({ cell, firstSeed, seeds }) =>
      Array.from({ length: seeds }, (_, i) => firstSeed + i).filter((seed) => !stored.get(cell.id)?.has(seed))
        .map((seed) => {
          const time = timeOf(cell.settings, seed);
          return madeRun(cell, seed, time > (cell.settings.timeLimit ?? 60) ? Infinity : time);
        })
    );
    for (const run of pick(due)) {
      stored.set(run.cellId, (stored.get(run.cellId) ?? new Map()).set(run.seed, run));
    }
    if (due.length > 0) continue;
    if (!complete) throw new Error("the schedule waits, but has nothing to run");
    const runs = [...stored.keys()].flatMap(runsOf);
    const finals = blocks.filter((block) => block.stage === "final");
    return {
      blocks,
      finals,
      runs,
      data: dataOf({ models: campaign.models.map((m) => m.info), blocks, runs }),
    };
  }
}
