import type { Box, Problem, SpaceName } from "../planner/model/problem.ts";
import type { RunFigures } from "../planner/model/result.ts";
import { SETTINGS, type Settings } from "../planner/model/settings.ts";

/** A model as tables show it. One that came from an OMPL log has no `problem`. */
export interface ModelInfo {
  name: string;
  /** Of the problem's content; for an imported model, of its name. */
  hash: string;
  problem?: {
    /** What to give `plan` to get this problem: a built-in name or a path. */
    source: string;
    builtIn: boolean;
    space: SpaceName;
    robots: number;
    bounds: Box;
    startGoalDistance: number;
  };
}

export interface LoadedModel {
  info: ModelInfo;
  problem: Problem;
}

/** One contender on one model: the runs that differ by seed alone. */
export interface Cell {
  /** A hash of `modelHash` and `settings`. */
  id: string;
  modelHash: string;
  /** The significant settings, less the seed. `algorithm` is always there, and never `auto`. */
  settings: Partial<Settings> & { algorithm: string };
  /** Set for another library's planner, whose name is then `settings.algorithm`. Such a cell is never run. */
  external?: { library: string; parameters: Record<string, string> };
}

/** `grid` is a plain campaign. A tuned one has a stage for each tuned setting, then `final`. */
export type Stage = "grid" | "final" | `tune-${string}`;

/** The tasks of one cell over consecutive seeds. Blocks may overlap; a task still runs once. */
export interface TaskBlock {
  cell: Cell;
  stage: Stage;
  firstSeed: number;
  seeds: number;
}

/** The stored outcome of one task, less its path. */
export interface Run extends RunFigures {
  cellId: string;
  seed: number;
  worker: string;
  cpu: string;
  revision: string;
  /** The message, when `stop` is `error`. */
  error?: string;
}

/** A cell's stored runs, in any order. */
export type RunLookup = (cellId: string) => readonly Run[];

/** What a campaign wants run, given the results so far. */
export interface Schedule {
  /** Every block up to now, finished ones included. */
  blocks: TaskBlock[];
  /** False while finishing these blocks may call for more. */
  complete: boolean;
  /** An upper estimate of the tasks that later stages will add. */
  laterTasks: number;
}

/** A checked campaign file with its models loaded. */
export interface Campaign {
  name: string;
  models: LoadedModel[];
  /** Things to tell the user before starting, such as a model that was left out. */
  notices: string[];
  /** A pure function of the results, so a tuned campaign resumes at any stage. */
  schedule(runs: RunLookup): Schedule;
}

/** Everything stored for a campaign, as statistics and exports read it. */
export interface CampaignData {
  readonly name: string;
  models(): readonly ModelInfo[];
  /** Every cell ever stored, those of earlier versions of the campaign file included. */
  cells(): readonly Cell[];
  /** The latest schedule's blocks. */
  blocks(): readonly TaskBlock[];
  runs: RunLookup;
}

/** Runs made elsewhere, ready to be stored beside ours. */
export interface ImportedRuns {
  models: ModelInfo[];
  cells: Cell[];
  runs: Run[];
}

export function timeLimitOf(cell: Cell): number {
  return cell.settings.timeLimit ?? SETTINGS.timeLimit.default;
}
