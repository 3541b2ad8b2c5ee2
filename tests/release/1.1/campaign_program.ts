/** A user's program that runs and reads a campaign, written against release 1.1. */
import assert from "node:assert/strict";
import {
  type CampaignResults,
  type CampaignRun,
  type GeneralProblem,
  InputError,
  type Path,
  readCampaign,
  type ReadCampaignOptions,
  runCampaign,
  type RunCampaignOptions,
  type Settings,
  type StopReason,
  verifyPath,
} from "../../../mod.ts";

/** What a program may take a run's fields for. */
interface Released {
  model: string;
  family?: string;
  instance: string;
  robots?: number;
  algorithm: string;
  settings: Partial<Settings>;
  parameters: Record<string, string | number | boolean>;
  stage: string;
  seed: number;
  cellId: string;
  solved: boolean;
  stop: StopReason;
  firstPathSeconds: number | null;
  seconds: number;
  iterations: number;
  steered: number;
  nodes: number;
  rawLength: number | null;
  length: number | null;
  lengthOverTime: [number, number][];
  makespan?: number | null;
  flowtime?: number | null;
  cpuSeconds?: number;
  deltaUsed?: number;
  plannerSeconds?: number;
  metrics?: Record<string, number>;
  error?: string;
  worker: string;
  cpu: string;
  revision: string;
  stale: boolean;
  path?: Path;
  times?: number[];
  problem?: GeneralProblem;
}

/** Fails to compile if a run loses one of those fields, optional or not. */
function released(run: Pick<CampaignRun, keyof Released>): Released {
  return run;
}

/** Stops the campaign at once, and resumes it. */
export async function stopsAndResumes(file: string, dir: string): Promise<Released[]> {
  const stopped: CampaignResults = await runCampaign(file, { dir, signal: AbortSignal.abort() });
  assert.equal(stopped.finished, false);

  const progress: [done: number, total: number][] = [], lines: string[] = [];
  const options: RunCampaignOptions = {
    dir,
    workers: 1,
    retryFailed: true,
    rerunStale: true,
    paths: true,
    onProgress: ({ done, total }) => progress.push([done, total]),
    log: (line) => lines.push(line),
  };
  const results = await runCampaign(file, options), runs = results.runs.map(released);
  const name: string = results.name, folder: string = results.dir, finished: boolean = results.finished;
  const warnings: string[] = results.warnings;
  assert.deepEqual([name, folder, finished], ["pinned", dir, true]);
  assert.equal(typeof warnings[0], "string", "so few runs are warned of");
  assert.deepEqual(progress.at(-1), [runs.length, runs.length]);
  for (const { problem, path, times } of runs.filter(({ solved }) => solved)) {
    assert.equal(times?.length, path!.length);
    assert(verifyPath(problem!, path!, { times }).valid);
  }
  return runs;
}

export async function reads(dir: string): Promise<Released[]> {
  const options: ReadCampaignOptions = { paths: true };
  return (await readCampaign(dir, options)).runs.map(released);
}

export async function isRefused(dir: string): Promise<void> {
  await assert.rejects(runCampaign({ models: ["discs-small"], seeds: -1 }, { dir }), InputError);
}
