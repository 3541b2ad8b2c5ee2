import type { Box, Problem, SpaceName } from "../planner/model/problem.ts";
import { PLANNER_REVISION, type RunFigures } from "../planner/model/result.ts";
import { SETTINGS, type Settings } from "../planner/model/settings.ts";

/** A model as tables show it. One that came from an OMPL log has no `problem`. */
export interface ModelInfo {
  name: string;
  /** Of the problem's content, or the recipe's; for an imported model, of its name. */
  hash: string;
  /** Where each seed has its own instance, this describes that of seed 1. */
  problem?: {
    /** What to give `plan` to get this problem: a built-in name or a path. Empty if there is no such one. */
    source: string;
    builtIn: boolean;
    space: SpaceName;
    robots: number;
    bounds: Box;
    startGoalDistance: number;
  };
  family?: FamilyPlace;
  /** Present if the campaign asks for `auto` here. `meant` lists what it stood for in earlier stored runs. */
  auto?: { means: string; meant: string[] };
}

export type ParameterValue = string | number | boolean;

/** A model's place among those that one entry of `models` made. */
export interface FamilyPlace {
  /** Shared by the entry's models, and by no others. */
  name: string;
  /** This model's value of each key that the entry gives as a list. A glob's models have none. */
  axes: Record<string, ParameterValue>;
  /** True if the problem depends on the seed. Every planner then gets the same one for a seed. */
  pooled: boolean;
  /** The names of the files that take turns by seed. */
  turns?: string[];
  /** The folder that the names of files start from. */
  folder?: string;
  /** How a problem is generated. `files` lacks the last one, which takes turns. */
  generator?: { name: string; files: string[]; options: Record<string, number> };
}

/** A generator with all that it reads. Each of its files has a list, whose members take turns by seed. */
export interface GeneratorRecipe {
  generate: string;
  options: Record<string, number>;
  files: Record<string, { name: string; text: string }[]>;
  /** Of seed 1's problem, so that a generator that has changed makes another model. */
  firstHash: string;
}

/** What a pooled model's instances are made from, wherever one is needed. */
export type Recipe = GeneratorRecipe | { problems: Problem[] };

/** What is stored under a model's hash, and sent to workers. */
export type ModelSource = Problem | Recipe;

export interface LoadedModel {
  info: ModelInfo;
  /** In a pooled model, the instance of seed 1. */
  problem: Problem;
  recipe?: Recipe;
}

/** One contender on one model: the runs that differ by seed alone. */
export interface Cell {
  /** A hash of `modelHash`, `settings` and, where there is one, `outside`. */
  id: string;
  modelHash: string;
  /** The significant settings, less the seed. `algorithm` is always there, and never `auto`. */
  settings: Partial<Settings> & { algorithm: string };
  /** Set for another library's planner, whose name is then `settings.algorithm`. Such a cell is never run. */
  external?: { library: string; parameters: Record<string, string> };
  /** Set for a planner of the campaign's own, whose name there is then `settings.algorithm`. */
  outside?: OutsidePlanner;
}

/** A planner that Harrier runs and referees, but did not write. */
export interface OutsidePlanner {
  kind: "module" | "command" | "ompl";
  /** Of its files and how it is started. */
  hash: string;
  /** The module's file, the command line, or OMPL's name for the planner. */
  source: string;
  parameters: Record<string, ParameterValue>;
  /** The campaign file that first named it. */
  campaign?: string;
}

/** All that a worker needs to run an outside planner. It is never stored. */
export interface PlannerBundle {
  kind: OutsidePlanner["kind"];
  /** The module's file, the command's words, or OMPL's name. */
  start: string[];
  /** True if its paths must keep half the clearance, as ours do, and not only avoid contact. */
  clearance: boolean;
  /** In MiB. It takes the place of the setting. */
  memoryLimit?: number;
  /** For `plan` alone: a folder of this machine to start in, in place of a copy of the files. */
  inPlace?: string;
  /** The last steps of the campaign folder's path, as many as the names of `files` go up. */
  folder: string;
  /** By their paths from the campaign's folder. Null stands for Harrier's own mod.ts. */
  files: Record<string, { base64: string; executable: boolean } | null>;
}

/** The settings that bear on an outside planner's task. Only OMPL's planners read `until`. */
export const OUTSIDE_SETTINGS = ["timeLimit", "memoryLimit", "rotationWeight", "metric", "until"] as const;

/** `grid` is a plain campaign. A tuned one has a stage for each tuned setting or parameter, then `final`. */
export type Stage = "grid" | "final" | `tune-${string}`;

/** The tasks of one cell over consecutive seeds. Blocks may overlap; a task still runs once. */
export interface TaskBlock {
  cell: Cell;
  stage: Stage;
  firstSeed: number;
  seeds: number;
}

export const MAX_ERROR_LENGTH = 2000;
export const MAX_METRICS = 64;
export const MAX_METRIC_NAME_LENGTH = 64;

/** What a worker measures of a task. Runs stored by the first release have none of the optional fields. */
export interface TaskFigures extends RunFigures {
  /** Processor time over the same span as `seconds`, an outside planner's child processes included. */
  cpuSeconds?: number;
  /** The steering range, for a planner that reads one. */
  deltaUsed?: number;
  /** An outside planner's own account of its search time. At most `seconds`. */
  plannerSeconds?: number;
  metrics?: Record<string, number>;
  /** In a pooled model, the first twelve digits of the hash of this seed's problem. */
  instanceHash?: string;
  /** With `invalid-path`, where the path first goes wrong. Absent if it is too malformed to be stored. */
  fault?: RunFault;
  /** Why `stop` is `error`, `invalid-path` or `crashed`, or why an outside planner was ended. Many lines. */
  error?: string;
}

/** `at` counts waypoints from 0: 2.5 is half way along the third edge. Bodies are robots, then obstacles. */
export interface RunFault {
  at: number;
  bodies: number[];
}

/** The stored outcome of one task, less its path. */
export interface Run extends TaskFigures {
  cellId: string;
  seed: number;
  worker: string;
  cpu: string;
  revision: string;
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
  /** Its own planners, by their hashes. */
  planners?: ReadonlyMap<string, PlannerBundle>;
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
  /** The cell's runs that `--rerun-stale` set aside. `runs` leaves them out. */
  superseded?: RunLookup;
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

export function isRecipe(source: ModelSource): source is Recipe {
  return "generate" in source || "problems" in source;
}

/** True for a cell whose `settings.algorithm` is one of Harrier's. */
export function isBuiltIn(cell: Cell): boolean {
  return !cell.external && !cell.outside;
}

/** True if this release could give another result for the task. A module uses our sampler and edge test. */
export function isStale(cell: Cell, { revision }: Pick<Run, "revision">): boolean {
  return (isBuiltIn(cell) || cell.outside?.kind === "module") && isOlder(revision, PLANNER_REVISION);
}

export function isOlder(revision: string, other: string): boolean {
  return revision !== other && !(Number(revision) > Number(other));
}

/** CPU time is counted in ticks of up to 10 ms, so a shorter run says nothing of the load. */
export const LEAST_JUDGED_SECONDS = 0.05;

/** True if a run of a built-in planner, which never waits, had a core for under four fifths of its time. */
export function wasStarved({ seconds, cpuSeconds }: Pick<Run, "seconds" | "cpuSeconds">): boolean {
  return cpuSeconds !== undefined && seconds >= LEAST_JUDGED_SECONDS && cpuSeconds < 0.8 * seconds;
}

/** What the model's problem is called for this seed. */
export function instanceName({ name, family }: ModelInfo, seed: number): string {
  if (!family?.pooled) return name;
  if (!family.turns) return `${name} seed=${seed}`;
  const file = family.turns[turnOf(seed, family.turns.length)], round = roundOf(seed, family.turns.length);
  return family.generator && round > 1 ? `${file} seed=${round}` : file;
}

/** Which of several files a seed takes. Seed 1 takes the first. */
export function turnOf(seed: number, files: number): number {
  return (seed + files - 1) % files;
}

/** How often that file has had its turn, this time included. It is the generator's seed. */
export function roundOf(seed: number, files: number): number {
  return Math.ceil(seed / files);
}
