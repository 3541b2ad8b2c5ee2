import type { Ends } from "../bodies/fleet.ts";
import type { Pose } from "../model/problem.ts";
import type { SavedTree, StopReason, Straggler } from "../model/result.ts";
import type { Settings } from "../model/settings.ts";
import { endsOf, type Trajectory } from "../model/trajectory.ts";
import { LengthHistory } from "./length_history.ts";
import { Random } from "../sampling/random.ts";
import type { Clock } from "../timing/clock.ts";

/** A motion between free ends. */
export interface Solution {
  trajectory: Trajectory;
  /** The same as configurations of the fleet's space, if it was found in one. Shortcuts then need no poses. */
  waypoints?: Float64Array[];
  length: number;
  /** The planner that found it, if that is not the one that was asked. */
  by?: string;
  /** It has far more waypoints than it needs, as sliding leaves it. */
  isDense?: boolean;
}

/** What one planner's search may spend, what it has spent, and what it has to show for that. */
export class Budget {
  iterations = 0;
  /** Iterations that added a node or moved a robot. */
  steered = 0;
  nodes = 0;
  /** The fewest robots that it has had still to bring through, if it counts them. */
  robotsLeft = Infinity;
  /** Set by a limit, by a path that will do, or by the planner when it has proved that there is none. */
  stop?: StopReason;
  best?: Solution;
  /** Set by a planner that hands its whole search to another. */
  by?: string;
  /** The lengths of the best paths, with their ways out of contact. */
  readonly history = new LengthHistory();
  /** Left by a planner as it is abandoned: with no path, how near it came or who was left; and its trees, if kept. */
  nearest?: Pose[];
  stragglers?: Straggler[];
  trees?: SavedTree[];
  readonly random: Random;
  /** The iterations at which its turn ends, among several planners. */
  turn: (budget: Budget) => number = () => Infinity;
  isTurnOver = false;

  /** A planner may fill in the `settings` that were left to it. */
  constructor(
    public settings: Settings,
    readonly ends: Ends,
    readonly clock: Clock,
    readonly keepsTrees = false,
  ) {
    this.random = new Random(settings.seed);
  }

  /** Asked before each iteration, with the bytes that the search holds. If not, it must pause, and ask again. */
  mayGoOn(bytes = 0): boolean {
    const { clock, settings, iterations } = this;
    clock.tick();
    if (bytes > settings.memoryLimit * 2 ** 20) this.stop ??= "memory-limit";
    if (iterations >= (settings.maxIterations ?? Infinity)) this.stop ??= "iteration-limit";
    this.isTurnOver = iterations >= this.turn(this);
    return !this.stop && !this.isTurnOver && !clock.isOver && !clock.sliceOver;
  }

  /** Keeps a solution that is shorter than the best. `foundAt` is for one that took a while to write out. */
  offer(solution: Solution, foundAt: number = this.clock.read()): void {
    const { ends, settings, history } = this;
    const joined = settings.coordination ? undefined : ends.join?.(endsOf(solution.trajectory), settings);
    const length = solution.length + (joined?.added ?? 0);
    if (length >= history.length) return;
    this.best = solution;
    solution.by ??= this.by;
    history.record(foundAt, length);
    if (settings.until === "first" || solution.length === 0) this.stop = "solved";
  }
}
