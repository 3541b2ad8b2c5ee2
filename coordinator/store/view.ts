import type { CampaignData, ModelSource, Run, RunLookup } from "../../experiments/records.ts";
import type { Path, Problem } from "../../planner/model/problem.ts";
import type { Motion } from "../protocol/path_codec.ts";

export interface WorkerStatus {
  name: string;
  cpu: string;
  threads: number;
  leased: number;
  finished: number;
  /** By the coordinator's clock. */
  secondsSinceSeen: number;
}

export interface CampaignProgress {
  /** `stored`: opened for reading, with tasks left and nothing handing them out. */
  state: "running" | "finished" | "stored";
  /** Tasks scheduled so far; `laterTasks` estimates what tuning will add. */
  total: number;
  laterTasks: number;
  /** Tasks with a result, unsolved and failed ones included. */
  done: number;
  failed: number;
  leased: number;
  resultsPerSecond: number;
  etaSeconds: number | null;
  workers: WorkerStatus[];
  /** Why results cannot be stored at present, such as a full disk. */
  storeError: string | null;
  /** Present while tasks are left that none of the workers may run, for want of `--allow-planners`. */
  awaitingPermission?: number;
}

/** Read access to a campaign, running or stored. The synchronous methods read memory and never wait for KV. */
export interface CampaignView extends CampaignData {
  progress(): CampaignProgress;
  /** Changes whenever the cell's runs do, so readers can cache what they work out from them. */
  cellVersion(cellId: string): number;
  /** Changes whenever anything but `progress()` does. */
  version(): number;
  /** The runs that ended in `error`. */
  failures(): readonly Run[];
  superseded: RunLookup;
  source(modelHash: string): Promise<ModelSource | undefined>;
  /** The path of a run, present or superseded, as it is stored. */
  motion(run: Run): Promise<Motion | undefined>;
  /** In a pooled model, the instance of this seed; by default, of seed 1. */
  problem(modelHash: string, seed?: number): Promise<Problem | undefined>;
  /** An invalid path is stored too, if its waypoints are well formed. */
  path(cellId: string, seed: number): Promise<Path | undefined>;
  /** A time for each waypoint of that path: the planner's own, or else the earliest that the limits allow. */
  times(cellId: string, seed: number): Promise<number[] | undefined>;
}
