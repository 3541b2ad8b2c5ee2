import { FIRST_TUNING_SEED } from "../campaigns/stages.ts";
import type { CampaignData, Cell, Run, Stage, TaskBlock } from "../records.ts";
import { Sample } from "./sample.ts";

/**
 * `other` and `other-tuning` hold stored runs that the campaign file, as it now is, does not ask for.
 * `superseded` is exported on request only.
 */
export type GroupStage = Stage | "other" | "other-tuning" | "superseded";

/** The part of a cell's runs that one stage has. */
export interface Share {
  /** The runs that it will have when they are all done. */
  planned: number;
  sample: Sample;
}

export type Shares = Map<GroupStage, Share>;
type RunTest = (run: Run) => boolean;

/** Deals a cell's runs out to the stages whose seeds they have. */
export function shareRuns(cell: Cell, blocks: TaskBlock[], data: CampaignData): Shares {
  const runs = data.runs(cell.id);
  const shares: Shares = new Map();
  for (const [stage, own] of Map.groupBy(blocks, (block) => block.stage)) {
    shares.set(stage, { planned: countSeeds(own), sample: select(cell, data, runs, seedTest(own)) });
  }
  for (const stage of ["other", "other-tuning"] as const) {
    const belongs = leftoverTest(cell, blocks, stage === "other-tuning");
    const planned = runs.filter(belongs).length;
    if (planned > 0) shares.set(stage, { planned, sample: select(cell, data, runs, belongs) });
  }
  return shares;
}

// Samples keep these tests, and a closure keeps its whole scope alive, so they are made where no runs are held.
function seedTest(blocks: TaskBlock[]): RunTest {
  return ({ seed }) =>
    blocks.some((block) => seed >= block.firstSeed && seed < block.firstSeed + block.seeds);
}

function leftoverTest(cell: Cell, blocks: TaskBlock[], tuning: boolean): RunTest {
  const isScheduled = seedTest(blocks);
  return (run) => !isScheduled(run) && tuning === (!cell.external && run.seed >= FIRST_TUNING_SEED);
}

function select(cell: Cell, data: CampaignData, runs: readonly Run[], belongs: RunTest): Sample {
  return new Sample(cell, () => data.runs(cell.id).filter(belongs), runs.filter(belongs));
}

function countSeeds(blocks: TaskBlock[]): number {
  let [count, end] = [0, 0];
  for (const { firstSeed, seeds } of blocks.toSorted((a, b) => a.firstSeed - b.firstSeed)) {
    count += Math.max(0, firstSeed + seeds - Math.max(firstSeed, end));
    end = Math.max(end, firstSeed + seeds);
  }
  return count;
}
