import { measure, trajectoryOf } from "../geometry/trajectory.ts";
import { Arena } from "../kernels/arena.ts";
import { speedLimit } from "../model/schedule.ts";
import { Allowance } from "./allowance.ts";
import type { Candidate, Optimiser, Task } from "./optimiser.ts";
import { schedule } from "./schedule/mod.ts";
import { shortenPath } from "./shortcuts/mod.ts";
import type { Budget, Solution } from "../planners/budget.ts";
import { crowd } from "../planners/crowd/mod.ts";
import type { Query } from "../planners/planner.ts";
import type { Work } from "../timing/work.ts";

/** Up to this many robots, a crowd's length is best left to shortcuts alone. */
const FEW_ROBOTS = 12;

/** Shortcuts. For an objective of time, a turn weighs what it costs in time. */
function* shortcuts(
  { query: { fleet, settings }, budget, solution, allowance, until, report, offer }: Task,
): Work {
  const isForLength = settings.objective === "length", { by } = solution;
  const { speed = 1, turnRate = 1 } = isForLength ? {} : speedLimit(fleet.scene!.problem.robots[0]);
  const metric = isForLength
    ? settings
    : { ...settings, rotationWeight: speed / turnRate || 1, metric: "l2" as const };
  if (allowance.spent >= until) return;
  using arena = Arena.borrow();
  const mayGoOn = (length: number): boolean => {
    if (isForLength) report(length);
    return allowance.spent < until && ++allowance.attempts > 0;
  };
  yield* shortenPath(
    fleet.createSpace(arena, metric, budget.ends),
    budget.random,
    budget.clock,
    solution,
    mayGoOn,
    (path, length) => offer({ trajectory: trajectoryOf(path), length: isForLength ? length : undefined, by }),
    isForLength ? solution.length : undefined,
  );
}

/** The optimisers that a query gets, in order, each with the share of the allowance at which it ends. */
function stagesOf(
  { fleet, settings: { objective, coordination, algorithm } }: Query,
): [Optimiser, until: number][] {
  const robots = fleet.start.length, isTethered = Boolean(fleet.scene?.problem.tethers?.length);
  const isCrowd = algorithm === crowd.name && robots > FEW_ROBOTS && !isTethered;
  if (objective === "length") return isCrowd ? [[schedule, 0.8], [shortcuts, 1]] : [[shortcuts, 1]];
  // Robots that keep to their lines can only be retimed, which takes none of the allowance.
  if (coordination) return [[schedule, 0]];
  return isCrowd ? [[schedule, 1]] : [[shortcuts, robots === 1 || isTethered ? 0.7 : 0.25], [schedule, 1]];
}

/** Spends a run's shortening on its objective. `best` is never worse by that than what the search found. */
export class Improver {
  best: Solution;
  /** The least length so far, for the run's progress. */
  length: number;
  readonly #allowance: Allowance;
  /** Those that have yet to be compared with the best. */
  readonly #candidates: Candidate[] = [];

  constructor(private query: Query, private budget: Budget) {
    this.best = budget.best!;
    this.length = this.best.length;
    this.#allowance = new Allowance(budget.clock, query.settings);
  }

  *improve(): Work {
    const query = this.query, budget = this.budget, allowance = this.#allowance;
    const report: Task["report"] = (length) => this.length = length;
    const offer: Task["offer"] = (candidate) => this.#candidates.push(candidate);
    for (const [optimiser, until] of stagesOf(query)) {
      yield* optimiser({ query, budget, solution: this.best, allowance, until, report, offer });
      yield* this.judge();
    }
  }

  /** Keeps the best of what has been offered. If it is abandoned, it can be begun again. */
  *judge(): Work {
    const { fleet, settings } = this.query, { objective = "length" } = settings;
    for (; this.#candidates.length > 0; this.#candidates.shift()) {
      const [candidate] = this.#candidates;
      if (candidate.length === undefined) {
        const cost = yield* measure(fleet.scene!.problem, candidate.trajectory, settings);
        const least = objective === "length"
          ? this.best.length
          : (yield* measure(fleet.scene!.problem, this.best.trajectory, settings))[objective];
        if (!(cost[objective] < least * (1 - 1e-9))) continue;
        // A change of pace leaves robots that keep to their lines as long a way in that space.
        candidate.length = settings.coordination ? this.best.length : cost.length;
      }
      this.length = (this.best = { ...candidate, length: candidate.length }).length;
    }
  }
}
