import type { Path, Problem } from "../planner/model/problem.ts";
import type { RunFigures } from "../planner/model/result.ts";
import type { Settings } from "../planner/model/settings.ts";

export interface ReadCampaignOptions {
  /** Also give each run that has a path its `path`, `times` and `problem`. */
  paths?: boolean;
}

export interface RunCampaignOptions extends ReadCampaignOptions {
  /** The campaign's folder. By default, runs/NAME. */
  dir?: string;
  /** Planning threads. By default, all cores. */
  workers?: number;
  retryFailed?: boolean;
  rerunStale?: boolean;
  /** Stops it early. The results so far are returned, and the same call resumes. */
  signal?: AbortSignal;
  onProgress?(progress: { done: number; total: number }): void;
  /** Told what `sweep` would print on its way. */
  log?(line: string): void;
}

/** One task's result. The names are those of the `runs` export. */
export interface CampaignRun extends RunFigures {
  model: string;
  family?: string;
  instance: string;
  robots?: number;
  algorithm: string;
  /** Those that are off their defaults. */
  settings: Partial<Settings>;
  /** An outside planner's. */
  parameters: Record<string, string | number | boolean>;
  /** `grid` or `final` for the main results. The others are of tuning, or no longer asked for. */
  stage: string;
  seed: number;
  cellId: string;
  cpuSeconds?: number;
  deltaUsed?: number;
  plannerSeconds?: number;
  metrics?: Record<string, number>;
  error?: string;
  worker: string;
  cpu: string;
  revision: string;
  /** True if an older revision of the planner computed it. */
  stale: boolean;
  path?: Path;
  times?: number[];
  problem?: Problem;
}

export interface CampaignResults {
  name: string;
  dir: string;
  /** True if every task has a result. */
  finished: boolean;
  /** What the tables would warn of. */
  warnings: string[];
  runs: CampaignRun[];
}

export interface LibraryRequest extends ReadCampaignOptions {
  run?: Pick<RunCampaignOptions, "workers" | "retryFailed" | "rerunStale"> & { campaign: string | object };
  dir?: string;
}

/** A problem is sent once, and `posed` counts those sent. */
export type LibraryMessage =
  | { log: string }
  | { progress: { done: number; total: number } }
  | { problem: Problem }
  | { run: CampaignRun; posed?: number }
  | { end: Omit<CampaignResults, "runs"> }
  | { refusal: string };
